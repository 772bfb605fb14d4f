#include "appraisal/given_names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "formats/records/node_names.hpp"
#include "formats/tables/cell_text.hpp"
#include "io/text_file.hpp"

namespace ndcl {

std::vector<std::string_view> parts_of(std::string_view text, std::string_view separator) {
  std::vector<std::string_view> parts;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(separator, start), text.size());
    if (const std::string_view part = trimmed(text.substr(start, end - start)); !part.empty()) parts.push_back(part);
    start = end + separator.size();
  }
  return parts;
}

int LooseIds::find(std::string_view name) {
  if (const auto found = exact_.find(name); found != exact_.end()) return found->second;
  for (int row = loose_.empty() ? 0 : static_cast<int>(ids_.size()); row < std::ssize(ids_); ++row) {
    if (const auto [entry, is_new] = loose_.emplace(lookalike_key(ids_[row]), row); !is_new) entry->second = -1;
  }
  const auto found = loose_.find(lookalike_key(name));
  return found == loose_.end() ? -1 : found->second;
}

GivenNames::GivenNames(const Instance& instance, const ReadOptions& options, std::vector<std::string>& unknown)
    : instance_(instance),
      options_(options),
      unknown_(unknown),
      nodes_(instance.nodes()),
      arcs_(instance.arcs()),
      commodities_(instance.commodities()) {
  for (int index = 0; index < instance.arc_count(); ++index) {
    const Arc& arc = instance.arcs()[index];
    between_[{arc.tail, arc.head}].push_back(index);
    if (arc.is_two_way() && arc.tail != arc.head) between_[{arc.head, arc.tail}].push_back(index);
  }
}

void GivenNames::note_unknown(const Source& source, std::size_t offset, const std::string& cause) {
  constexpr std::size_t most_noted = 100;  // Finding a line takes a pass over the file, and more would not be read.
  if (unknown_.size() < most_noted && said_.insert(cause).second)
    unknown_.push_back(source.where(offset) + ": " + cause);
}

void GivenNames::warn(const Source& source, std::size_t offset, std::string_view topic, const std::string& cause) {
  if (said_.emplace(topic).second) source.warn(options_, offset, cause);
}

int GivenNames::node(const GivenTable& row, std::string_view name) {
  const int found = nodes_.find(name);
  if (found >= 0 || !said_.emplace(fmt::format("node {}", name)).second) return found;
  constexpr std::size_t most_hints = 10;  // Each compares the name with every node's.
  const bool has_hint = unknown_.size() < most_hints && instance_.node_count() > 0;
  note_unknown(row.source(), row.offset(),
               fmt::format("the instance has no node {}{}", excerpt(name),
                           has_hint ? "; the nearest id is " + excerpt(nearest_name(name, instance_.nodes())) : ""));
  return found;
}

int GivenNames::commodity(const GivenTable& row, std::string_view name) {
  const int found = commodities_.find(name);
  if (found < 0) note_unknown(row.source(), row.offset(), "the instance has no commodity " + excerpt(name));
  return found;
}

std::vector<int> GivenNames::nodes(const GivenTable& row, GivenColumn column) {
  // A name may hold any of these, so the one counts that leaves the fewest unknown names.
  constexpr std::array<std::string_view, 11> separators = {"->", "\u2192", ">",      ";", "|", ",",
                                                           "/",  " - ",    "\u2013", "-", " "};
  const auto unknown_share = [&](const std::vector<std::string_view>& names) {
    const auto unknown = std::ranges::count_if(names, [&](std::string_view name) { return nodes_.find(name) < 0; });
    return static_cast<double>(unknown) / static_cast<double>(names.size());
  };
  std::vector<int> found;
  for (const std::string_view cell : row.list(column)) {
    std::vector<std::string_view> best{cell};
    if (nodes_.find(cell) < 0 && (is_blank(cell) || folded_name(cell) == "direct")) continue;
    for (const std::string_view separator : separators) {
      if (unknown_share(best) == 0) break;
      std::vector<std::string_view> names = parts_of(cell, separator);
      if (!names.empty() && unknown_share(names) < unknown_share(best)) best = std::move(names);
    }
    for (const std::string_view name : best) found.push_back(node(row, name));
  }
  return found;
}

NamedStep GivenNames::step(const GivenTable& row) {
  const std::string_view id = row.text(GivenColumn::arc);
  const bool has_ends = !row.text(GivenColumn::from).empty() && !row.text(GivenColumn::to).empty();
  if (id.empty() && !has_ends) row.fail("this row needs an 'arc', or both 'from' and 'to'");
  NamedStep step{id.empty() ? -1 : arcs_.find(id)};
  if (!has_ends) {
    if (step.arc < 0) note_unknown(row.source(), row.offset(), "the instance has no arc " + excerpt(id));
    return step;
  }
  step.from = node(row, row.text(GivenColumn::from));
  step.to = node(row, row.text(GivenColumn::to));
  const std::span<const int> joining = arcs_between(step.from, step.to);
  if (id.empty() || std::ranges::count(joining, step.arc) > 0) return step;
  if (!joining.empty()) {
    warn(row.source(), row.offset(), "other arc",
         fmt::format("no arc {} leads from {} to {}; here and in any such row, the nodes count", excerpt(id),
                     excerpt(row.text(GivenColumn::from)), excerpt(row.text(GivenColumn::to))));
  }
  step.arc = -1;
  return step;
}

std::span<const int> GivenNames::arcs_between(int from, int to) const {
  const auto found = between_.find({from, to});
  return found == between_.end() ? std::span<const int>() : found->second;
}

std::string GivenNames::describe_no_arc(int from, int to) const {
  return fmt::format("the instance has no arc from {} to {}", excerpt(instance_.nodes()[from].id),
                     excerpt(instance_.nodes()[to].id));
}

}  // namespace ndcl

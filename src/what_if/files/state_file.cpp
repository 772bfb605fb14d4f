#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "engine/warm_start.hpp"
#include "io/embedded.hpp"
#include "ndcl/errors.hpp"
#include "ndcl/what_if.hpp"
#include "what_if/base.hpp"

namespace ndcl {
namespace {

constexpr std::string_view state_format = "ndcl-what-if-state";
// A state has the version of the certificate that it holds, unless it needs one of these.
constexpr int version_with_links = 3;  // An arc is not plain.
constexpr int version_with_paid_hubs = 4;
constexpr int version_with_terms = 5;  // It has a given design or a change cost, or is frozen.
constexpr int newest_state_version = version_with_terms;

/// For each arc its units or, if it lists its sizes, a list of theirs.
std::string paid_json(const Instance& instance, const Paid& paid) {
  std::vector<std::string> entries;
  for (int index = 0; index < instance.arc_count(); ++index) {
    const Arc& arc = instance.arcs()[index];
    std::vector<std::int64_t> units = paid.units[index];
    units.resize(arc.size_count());
    entries.push_back(arc.sizes ? fmt::format("[{}]", fmt::join(units, ",")) : std::to_string(units.front()));
  }
  return fmt::format("[{}]", fmt::join(entries, ","));
}

std::vector<int> paid_hubs_in(const JsonValue& list, const Instance& instance) {
  std::vector<int> hubs;
  for (const JsonValue& entry : list.items()) {
    const int node = entry.index();
    if (node < 0 || node >= instance.node_count() || !instance.is_hub(node)) entry.fail("is not a hub");
    hubs.push_back(node);
  }
  std::ranges::sort(hubs);
  return hubs;
}

Paid paid_in(const JsonValue& root, const Instance& instance) {
  Paid paid;
  if (const std::optional<JsonValue> hubs = root.find("paid_hubs")) paid.hubs = paid_hubs_in(*hubs, instance);
  for (const JsonValue& entry : root.at("paid").items(instance.arcs().size())) {
    const Arc& arc = instance.arcs()[paid.units.size()];
    paid.units.emplace_back();
    for (const JsonValue& units : arc.sizes ? entry.items(arc.sizes->size()) : std::vector{entry}) {
      if (units.integer() < 0) units.fail("is negative");
      paid.units.back().push_back(units.integer());
    }
  }
  return paid;
}

std::vector<double> numbers_in(const JsonValue& list) {
  std::vector<double> numbers;
  for (const JsonValue& item : list.items()) numbers.push_back(item.number());
  return numbers;
}

WarmStart warm_start_in(const JsonValue& root) {
  WarmStart warm{{certificate_in(root.at("prices")), numbers_in(root.at("right_sides")), numbers_in(root.at("design"))},
                 root.at("gap").number(),
                 root.at("moves").integer()};
  warm.dual.iterations = root.at("iterations").integer();
  for (const JsonValue& average : root.at("averages").items()) {
    const std::vector<JsonValue> parts = average.items(4);
    warm.dual.averages.push_back({parts[0].index(), parts[1].index(), parts[2].number(), parts[3].number()});
  }
  return warm;
}

/// Empty if there are none but the usual ones.
std::string terms_json(const StudyTerms& terms) {
  const bool is_frozen = terms.built && terms.built->is_frozen;
  if (!terms.given && !is_frozen && terms.change_cost == 0) return "";
  return fmt::format("\n\"frozen\": {}, \"change_cost\": {}, \"keep_base\": {}, \"given\": {},", is_frozen,
                     terms.change_cost, terms.keeps_given,
                     terms.given ? to_json(terms.instance, {.design = terms.given}) : "null");
}

Solution known_solution_in(const JsonValue& value, const Instance& instance) {
  SolutionFile stated = solution_in(value, instance);
  if (!stated.unknown_ids.empty()) value.fail(stated.unknown_ids.front());
  return std::move(stated.solution);
}

void read_terms(const JsonValue& root, StudyTerms& terms) {
  terms.warm = warm_start_in(root);
  if (root.find("paid")) terms.built = paid_in(root, terms.instance);
  if (!root.find("change_cost")) return;
  terms.change_cost = root.at("change_cost").number();
  if (!(terms.change_cost >= 0 && terms.change_cost <= limits::magnitude))
    root.at("change_cost").fail("is out of range");
  if (terms.built) terms.built->is_frozen = root.at("frozen").boolean();
  if (const std::optional<JsonValue> given = root.find("given")) {
    terms.given = as_given(terms.instance, known_solution_in(*given, terms.instance).design.value_or(Design{}));
    if (!terms.given) given->fail("is not a valid design");
    terms.keeps_given = root.at("keep_base").boolean();
  }
}

}  // namespace

std::string WhatIf::state() const {
  const StudyTerms& terms = *kept_->terms;
  const Paid* const paid = terms.paid();
  const DualStart& dual = terms.warm.dual;
  const std::string further = terms_json(terms);
  const bool is_plain = std::ranges::all_of(instance().arcs(), &Arc::is_plain);
  const bool has_paid_hubs = paid != nullptr && !paid->hubs.empty();
  const int version = !further.empty() ? version_with_terms
                      : has_paid_hubs  ? version_with_paid_hubs
                      : is_plain       ? version_for(dual.prices)
                                       : version_with_links;
  return fmt::format(
      "{{\"format\": \"{}\", \"version\": {}, \"instance\": \"{}\",\n\"base\": {},\"paid\": {},{}{}\n\"history\": {},\n"
      "\"arc_worths\": [{}],\n\"gap\": {}, \"moves\": {}, \"iterations\": {},\n\"prices\": {},\"right_sides\": [{}],\n"
      "\"design\": [{}],\n\"averages\": {}}}\n",
      state_format, version, fingerprint(instance()), to_json(instance(), base_),
      paid != nullptr ? paid_json(instance(), *paid) : "null",
      has_paid_hubs ? fmt::format(R"( "paid_hubs": [{}],)", fmt::join(paid->hubs, ",")) : "", further,
      json_list(base_.history,
                [](const Progress& point) {
                  return fmt::format("{{\"seconds\":{},\"cost\":{},\"lower_bound\":{}}}", point.seconds,
                                     json_number(point.cost), json_number(point.lower_bound));
                }),
      fmt::join(base_.arc_worths, ","), terms.warm.gap, terms.warm.moves, dual.iterations, to_json(dual.prices),
      fmt::join(dual.right_sides, ","), fmt::join(dual.design, ","),
      json_list(dual.averages, [](const DualStart::Average& one) {
        return fmt::format("[{},{},{},{}]", one.arc, one.commodity, one.flow, one.packed);
      }));
}

WhatIf WhatIf::restore(Instance instance, std::string state, std::string name) {
  const JsonFile json({std::move(name), std::move(state)}, state_format, newest_state_version);
  const JsonValue root = json.root();
  if (root.at("instance").text() != fingerprint(instance)) root.at("instance").fail("is that of another instance");
  const auto terms = std::make_shared<StudyTerms>(std::move(instance));
  read_terms(root, *terms);
  Solution base = known_solution_in(root.at("base"), terms->instance);
  const Variant home(terms->instance, {}, terms->paid());
  if (terms->keeps_given) {
    base.design = terms->given;
    home.cost(*base.design).state_in(base);
  } else if (!home.reprice(base) || (base.design && !home.losses(*base.design).empty())) {
    root.at("base").fail("its design is not feasible");
  }
  try {
    home.settle(base);
  } catch (const InternalError&) {
    root.at("base").fail("its design contradicts its bound or its status");
  }
  base.arc_worths = numbers_in(root.at("arc_worths"));
  for (const JsonValue& point : root.at("history").items()) {
    base.history.push_back(
        {point.at("seconds").number(), point.optional_number("cost"), point.optional_number("lower_bound")});
  }
  return WhatIf(std::make_shared<const StudyBase>(terms, std::move(base)));
}

}  // namespace ndcl

#include "formats/tntp/tntp_links.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <limits>

#include "formats/tntp/tntp_table.hpp"

namespace ndcl::tntp {
namespace {

constexpr std::array<Column, 5> link_columns = {
    {{"init node", "|initnode|init|tailnode|tail|fromnode|fromnodeid|from|startnode|start|source|anode|", Need::node},
     {"term node", "|termnode|term|headnode|head|tonode|tonodeid|to|endnode|end|target|bnode|", Need::node},
     {"capacity", "|capacity|totalcapacity|cap|", Need::optional},
     {"length", "|length|distance|", Need::optional},
     {"free flow time", "|freeflowtime|freeflowtraveltime|fftt|fft|fftime|ftime|freeflow|t0|traveltime|time|",
      Need::value}}};
constexpr std::size_t link_width = 10;  // B, power, speed limit, toll and type follow.
constexpr Layout link_layout{link_columns, link_width,
                             "a link as 'init_node term_node capacity length free_flow_time ...'", true};
constexpr double no_time = std::numeric_limits<double>::infinity();

/// Links that share a warning.
struct Tally {
  void add(const Link& link) {
    if (count++ == 0) first = link.place;
  }
  void warn(const ReadOptions& options, std::string_view cause) const {
    if (count == 0) return;
    first.warn(options,
               fmt::format("this link{} {}", count > 1 ? fmt::format(", like {} more,", count - 1) : "", cause));
  }

  Place first;
  std::size_t count = 0;
};

double read_time(const Place& place, std::string_view text) {
  if (text.empty() || text == "NA") return no_time;
  const double time = read_number(place, text, "free flow time");
  if (time < 0) place.fail(fmt::format("the free flow time {} is not a number of 0 or more", time));
  if (std::isnan(time)) return no_time;
  return time;
}

/// A link without a time is closed. But a time that was computed from a length of 0 is infinite or undefined too, and
/// where a zone has only such connectors, closing them would cut it off.
void settle_untimed(Network& network, const std::vector<bool>& has_no_length, const ReadOptions& options) {
  std::set<NodeNumber> untimed;
  for (const Link& link : network.links) {
    if (link.time == no_time) untimed.insert({link.from, link.to});
  }
  for (const Link& link : network.links) {
    if (link.time == no_time) continue;
    untimed.erase(link.from);
    untimed.erase(link.to);
  }
  Tally connectors;
  Tally closed;
  for (Link& link : network.links) {
    if (link.time != no_time) continue;
    if (has_no_length[link.row - 1] && untimed.contains(link.from) != untimed.contains(link.to)) {
      network.connected_zones.insert(untimed.contains(link.from) ? link.from : link.to);
      link.time = 0;
      connectors.add(link);
    } else {
      closed.add(link);
    }
  }
  std::erase_if(network.links, [](const Link& link) { return link.time == no_time; });
  connectors.warn(options,
                  "has an empty or infinite free flow time, but it has the length 0 and joins a zone that has no other "
                  "way, so its time is taken as 0");
  closed.warn(options, "has an empty or infinite free flow time, and is left out");
}

void read_metadata(const Lines& lines, Network& network, const ReadOptions& options) {
  const auto links = static_cast<double>(network.links.size());
  if (const double said = lines.stated("NUMBER OF LINKS").value_or(links); said != links) {
    const Place place = lines.place_of("NUMBER OF LINKS");
    const std::string cause = fmt::format("says {} links, but the file holds {}", said, links);
    if (said > links) place.fail(cause + "; is it complete?");
    place.warn(options, cause + ", which are all read");
  }
  // By the format's description, 1 opens all nodes. That includes a node 0.
  const std::optional<double> first_through = lines.stated("FIRST THRU NODE");
  if (first_through > 1) network.first_through = *first_through;
  if (!first_through && lines.holds_number("NUMBER OF ZONES") &&
      lines.stated("NUMBER OF ZONES") < static_cast<double>(network.nodes.size())) {
    lines.place_of("NUMBER OF ZONES").warn(options, "there is no <FIRST THRU NODE>, so routes may pass through zones");
  }
  for (const std::string_view tag : {"TOLL FACTOR", "DISTANCE FACTOR"}) {
    if (lines.holds_number(tag) && lines.stated(tag) != 0)
      lines.place_of(tag).warn(options, fmt::format("<{}> is ignored: only the free flow time sets the costs", tag));
  }
}

}  // namespace

Network read_network(const Source& source, const ReadOptions& options) {
  Network network;
  std::vector<bool> has_no_length;
  Tally free;
  const Lines lines = read_rows(source, link_layout, options, [&](const Place& place, auto cells) {
    const Link link{place, network.links.size() + 1, read_node(place, cells[0]), read_node(place, cells[1]),
                    read_time(place, cells[4])};
    network.links.push_back(link);
    network.nodes.try_emplace(link.from, place);
    network.nodes.try_emplace(link.to, place);
    has_no_length.push_back(parse_number(cells[3]) == 0);
    if (link.time == 0 && parse_number(cells[2]) == 0 && parse_number(cells[3]) > 0) free.add(link);
  });
  if (network.links.empty()) throw InputError(source.name, 0, "holds no links");
  const Place first = network.links.front().place;
  read_metadata(lines, network, options);
  settle_untimed(network, has_no_length, options);
  if (network.links.empty()) first.fail("no link has a finite free flow time");
  free.warn(options,
            "has a length, but its capacity and time are 0, so it is driven at no cost; the time 'inf' closes a link");
  return network;
}

}  // namespace ndcl::tntp

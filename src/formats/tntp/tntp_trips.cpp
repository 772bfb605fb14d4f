#include "formats/tntp/tntp_trips.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>

namespace ndcl::tntp {
namespace {

constexpr double total_tolerance = 0.001;  // A stated total may be rounded, or summed before its entries were.
constexpr std::string_view pair_expected = "expected pairs of 'destination : trips;'";

/// Reads the words as one stream, so that lines may break anywhere.
class TripParser {
 public:
  TripParser(const Source& source, std::function<void(const Trip&)> take) : source_(source), take_(std::move(take)) {}

  void read(Lines& lines) {
    while (lines.next()) {
      const std::span<const std::string_view> words = lines.words();
      const bool marks_pairs = joined(words.front(), words.back()).find_first_of(":,") != std::string_view::npos;
      for (std::size_t word = 0; word < words.size(); ++word) {
        const std::string_view gap = lines.gap(word + 1);
        // A comma inside a number of trips is a decimal mark or separates thousands, and must not start a pair.
        const bool is_split = expected_ == Expected::flow && gap == "," && word + 1 < words.size();
        read_word(is_split ? joined(words[word], words[word + 1]) : words[word], gap, marks_pairs);
      }
    }
    if (expected_ == Expected::origin) trip_.place.fail("expected a node after 'Origin'");
    if (expected_ == Expected::flow) trip_.place.fail(std::string(pair_expected));
  }

 private:
  enum class Expected : std::uint8_t { label, origin, destination, flow };

  void read_word(std::string_view word, std::string_view gap_after, bool marks_pairs) {
    const Place place = place_in(source_, word);
    if (expected_ == Expected::flow) {
      if (is_origin(word) || has(gap_after, ':')) trip_.place.fail(std::string(pair_expected));
      trip_.flow = read_number(place, word, "number of trips");
      if (!(trip_.flow >= 0 && trip_.flow <= limits::magnitude))
        place.fail(fmt::format("{} is not a number of trips from 0 to {:g}", trip_.flow, limits::magnitude));
      take_(trip_);
      expected_ = Expected::destination;
      return;
    }
    trip_.place = place;
    if (expected_ == Expected::origin) {
      trip_.origin = read_node(place, word);
      expected_ = Expected::destination;
    } else if (is_origin(word)) {
      expected_ = Expected::origin;
    } else if (expected_ == Expected::label) {
      place.fail("expected 'Origin' and a node, as a trip table begins; are the files swapped?");
    } else {
      // The semicolon ends a pair, unless it is the line's only separator.
      if (has(gap_after, ';') && (marks_pairs || gap_after.find_first_of(":,") != std::string_view::npos))
        place.fail(std::string(pair_expected));
      trip_.destination = read_node(place, word);
      expected_ = Expected::flow;
    }
  }

  const Source& source_;
  std::function<void(const Trip&)> take_;
  Expected expected_ = Expected::label;
  Trip trip_;
};

/// Trips within a zone use no road, and are left out.
std::vector<Trip> trips_between_zones(const Source& source, const ReadOptions& options) {
  std::map<std::pair<NodeNumber, NodeNumber>, Trip> trips;
  double total = 0;
  Trip within;  // Their sum, at the place of the first.
  Lines lines(source);
  TripParser(source, [&](const Trip& trip) {
    total += trip.flow;
    if (trip.flow == 0) return;
    if (trip.origin == trip.destination) {
      if (within.flow == 0) within.place = trip.place;
      within.flow += trip.flow;
    } else if (!trips.try_emplace({trip.origin, trip.destination}, trip).second) {
      trip.place.fail(fmt::format("the trips from {} to {} are given twice", trip.origin, trip.destination));
    }
  }).read(lines);
  if (trips.empty()) throw InputError(source.name, 0, "holds no trips between different zones");
  if (const double said = lines.stated("TOTAL OD FLOW").value_or(total);
      std::abs(said - total) > total_tolerance * total) {
    lines.place_of("TOTAL OD FLOW")
        .warn(options, fmt::format("says {} trips in all, but they add up to {:.10g}; is it complete?", said, total));
  }
  if (within.flow > 0) {
    within.place.warn(options, fmt::format("trips within a zone use no road, and are left out: {:.10g} of {:.10g}",
                                           within.flow, total));
  }
  std::vector<Trip> list;
  list.reserve(trips.size());
  for (const auto& [ends, trip] : trips) list.push_back(trip);
  return list;
}

/// By largest remainders; of equal ones, the earlier wins.
void apportion(std::vector<Trip>& trips, long double total, std::int64_t trucks) {
  std::int64_t left = trucks;
  std::vector<std::pair<long double, std::size_t>> shortfalls;
  for (Trip& trip : trips) {
    const long double quota = trip.flow * static_cast<long double>(trucks) / total;
    trip.trucks = static_cast<std::int64_t>(quota);
    left -= trip.trucks;
    shortfalls.emplace_back(static_cast<long double>(trip.trucks) - quota, shortfalls.size());
  }
  std::sort(shortfalls.begin(), shortfalls.end());
  for (std::int64_t rank = 0; rank < std::min(left, std::ssize(trips)); ++rank) ++trips[shortfalls[rank].second].trucks;
}

}  // namespace

std::vector<Trip> read_trips(const Source& source, const ReadOptions& options) {
  std::vector<Trip> trips = trips_between_zones(source, options);
  long double total = 0;
  for (const Trip& trip : trips) total += trip.flow;
  if (!options.trucks && total > limits::copies)
    throw InputError(source.name, 0, fmt::format("has over {} trips; scale them with --trucks", limits::copies));
  apportion(trips, total, options.trucks ? *options.trucks : std::llround(total));

  if (const auto first = std::ranges::find(trips, 0, &Trip::trucks); first != trips.end()) {
    long double lost = 0;
    for (const Trip& trip : trips) lost += trip.trucks == 0 ? trip.flow : 0;
    first->place.warn(options, fmt::format("{} of {} pairs of zones, with {:.3g}% of the trips, round to no truck; "
                                           "a higher --trucks keeps more of them",
                                           std::ranges::count(trips, 0, &Trip::trucks), trips.size(),
                                           static_cast<double>(100 * lost / total)));
  }
  std::erase_if(trips, [](const Trip& trip) { return trip.trucks == 0; });
  return trips;
}

}  // namespace ndcl::tntp

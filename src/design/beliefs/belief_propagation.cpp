#include "design/beliefs/belief_propagation.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>

#include "runtime/random.hpp"

namespace ndcl {
namespace {

constexpr float largest_arc_exponent = 60;  // So that an arc's weight fits a float.
constexpr double largest_cost = 1e6;        // Beyond it, a float could no longer tell the paths apart.
constexpr double least_belief = 1e-30;
constexpr double most_belief = 1 - 1e-12;
constexpr int endless_room = std::numeric_limits<int>::max() / 2;
constexpr double passage_work = 20;   // In nanoseconds, on either side.
constexpr double renewal_work = 100;  // The same for each passage of a renewed corridor.
// A multiplier's step counts at most this many mean demands too few, and too many. A flood moves on by itself.
constexpr double most_counted_slack = 1;
constexpr double most_counted_overload = 2;

/// By destination, so that neighbours use the same links while those are in the cache.
Pieces coarse_pieces(const Network& network) {
  Pieces pieces;
  for (const CommodityId id : network.ending.all()) {
    std::int64_t left = network.commodities[id].count;
    for (std::int64_t parts = network.commodities[id].coarse_pieces(); parts > 0; --parts) {
      pieces.push_back({id, left / parts});
      left -= pieces.back().copies;
    }
  }
  return pieces;
}

}  // namespace

double BeliefPropagation::mean_hops(const DualState& state) {
  const double hops = std::inner_product(state.flow.begin(), state.flow.end(), state.count.begin(), 0.0);
  return std::max(1.0, hops / static_cast<double>(state.network.copies));
}

BeliefPropagation::BeliefPropagation(const Network& searched, const Subgradient& relaxation, const Digraphs& graphs,
                                     const ByLink<double>& factors, const BeliefParameters& parameters,
                                     std::uint64_t seed)
    : network_(searched),
      graphs_(graphs),
      parameters_(parameters),
      seed_(seed),
      hops_(mean_hops(relaxation.state())),
      hop_cost_(relaxation.estimate() > 0
                    ? relaxation.estimate() / (hops_ * static_cast<double>(network_.coarse_pieces))
                    : 1),
      mean_places_(network_.equal_demands && !network_.has_divisible_demand() ? 1 : parameters.places_per_demand),
      pieces_(coarse_pieces(network_)),
      corridors_(pieces_.size()) {
  const auto scaled = [&](double cost) { return std::min(largest_cost, cost / hop_cost_); };
  for (const LinkId id : network_.links.ids()) {
    const Link& link = network_.links[id];
    const NetworkArc& arc = network_.arcs[forward_arc(id)];
    LinkState own{
        .fixed_cost = scaled(link.fixed_cost * factors[id]),
        .routing_cost = scaled(arc.unit_cost * network_.mean_piece),
        .capacity = static_cast<double>(network_.domain.largest_demand(forward_arc(id))) / network_.mean_piece};
    if (own.capacity > 0) {
      const double filled = std::min(own.capacity, static_cast<double>(network_.coarse_pieces));
      const double places = std::max(1.0, std::round(filled * mean_places_));
      own.room = places > parameters.most_places ? endless_room : static_cast<int>(places);
      own.usual_price = scaled(link.fixed_cost / filled);
    }
    links_.push_back(own);
    costs_.arcs.push_back({.toll = static_cast<float>(own.routing_cost),
                           .congestion = static_cast<float>(own.usual_price),
                           .largest_size = static_cast<float>(own.capacity)});
  }
}

void BeliefPropagation::estimate_distances(const Deadline& deadline) {
  ByArc<double> lengths;
  for (const LinkState& link : links_) lengths.push_back(link.routing_cost + link.multiplier + link.usual_price);
  estimates_ = Distances(graphs_, lengths, network_.is_reversed, deadline);
}

void BeliefPropagation::renew_corridors(int first, int stride, const Budget& budget) {
  const int count = static_cast<int>(std::ssize(pieces_) - first + stride - 1) / stride;
  const double work = renewal_work * count * hops_ * parameters_.passages_per_hop;
  for_blocks(count, block_count(count, work), [&](int begin, int end, int /*block*/) {
    CorridorSearch& search = scratch_.local(network_, parameters_).search;
    for (int at = begin; at < end && budget.used(0) < 1; ++at) {
      const PieceId piece(first + at * stride);
      NetworkCommodity as_one = network_.commodities[pieces_[piece].commodity];
      as_one.demand *= pieces_[piece].copies;
      search.renew(corridors_[piece], as_one, costs_, estimates_, Random::mix(seed_ + piece.number()));
    }
  });
  list_passages();
}

void BeliefPropagation::list_passages() {
  first_passages_.assign(links_.size() + 2, 0);
  for (const Corridor& corridor : corridors_) {
    for (const Corridor::Passage& passage : corridor.passages) ++first_passages_[passage.arc.number() + 2];
  }
  std::partial_sum(first_passages_.begin(), first_passages_.end(), first_passages_.begin());
  passages_.resize(first_passages_.back());
  for (Corridor& corridor : corridors_) {
    for (Corridor::Passage& passage : corridor.passages)
      passages_[first_passages_[passage.arc.number() + 1]++] = &passage;
  }
}

// Each path weighs exp(-length / temperature). A sweep forwards and one backwards add up the paths over each arc.
double BeliefPropagation::update_piece(Corridor& corridor, const Stage& stage, Scratch& scratch) const {
  const auto size = std::ssize(corridor.passages);
  if (size == 0) return 0;
  const auto coldness = static_cast<float>(1 / stage.temperature);
  scratch.sums.assign(2 * static_cast<std::size_t>(corridor.nodes), 0);
  scratch.weights.resize(size);
  double* const behind = scratch.sums.data();
  double* const ahead = behind + corridor.nodes;
  float* const weights = scratch.weights.data();
  behind[0] = ahead[corridor.nodes - 1] = 1;
  for (int index = 0; index < size; ++index) {
    const Corridor::Passage& passage = corridor.passages[index];
    const float exponent = -coldness * (costs_.length(passage) + passage.offset);
    weights[index] = std::exp(std::clamp(exponent, -largest_arc_exponent, largest_arc_exponent));
    behind[passage.to] += behind[passage.from] * weights[index];
  }
  const double scale = 1 / behind[corridor.nodes - 1];
  if (!std::isnormal(scale)) return 0;  // Its potentials are out of date, until it is renewed.
  const auto pace = static_cast<float>(parameters_.belief_pace);
  const auto largest = static_cast<float>(stage.largest_log_odds);
  double spread = 0;
  for (auto index = size; index-- > 0;) {
    Corridor::Passage& passage = corridor.passages[index];
    const double onward = weights[index] * ahead[passage.to];
    ahead[passage.from] += onward;
    const double through = behind[passage.from] * onward * scale;
    const double belief = through > least_belief ? std::min(through, most_belief) : least_belief;
    passage.belief += pace * (static_cast<float>(belief) - passage.belief);
    passage.gain = std::min(largest, std::log(static_cast<float>(belief / (1 - belief)))) + coldness * passage.price;
    spread += belief * (1 - belief);
  }
  return spread;
}

void BeliefPropagation::update_link(LinkId link, const Stage& stage, Scratch& scratch) {
  LinkState& state = links_[link];
  if (state.room == 0) return;
  const std::span<Corridor::Passage* const> passages(passages_.data() + first_passages_[link.number()],
                                                     passages_.data() + first_passages_[link.number() + 1]);
  std::vector<LinkFactor::Piece>& pieces = scratch.pieces;
  pieces.resize(passages.size());
  float load = 0;
  float paid = 0;
  for (std::size_t index = 0; index < passages.size(); ++index) {
    const Corridor::Passage& passage = *passages[index];
    const auto places = static_cast<int>(std::lrint(passage.size * static_cast<float>(mean_places_)));
    pieces[index] = {passage.gain, std::clamp(places, 1, state.room)};
    load += passage.belief * passage.size;
    paid += passage.belief * passage.price;
  }
  const double fixed_cost = state.fixed_cost * (1 + stage.doubt * (2 * state.open - 1));
  scratch.factor.solve(fixed_cost / stage.temperature, state.room, pieces);

  const auto highest = static_cast<float>(state.fixed_cost + parameters_.most_congestion_price);
  const auto approach = [&, pace = static_cast<float>(parameters_.price_pace),
                         temperature = static_cast<float>(stage.temperature)](float& price, double message) {
    price += pace * (std::clamp(temperature * static_cast<float>(message), 0.0F, highest) - price);
  };
  for (std::size_t index = 0; index < passages.size(); ++index) approach(passages[index]->price, pieces[index].price);
  CorridorCosts::Arc& arc = costs_.arcs[forward_arc(link)];
  const double building = scratch.factor.outside_price(0);
  const int places = std::min(mean_places_, state.room);
  approach(arc.building, building);
  approach(arc.congestion, (scratch.factor.outside_price(places) - building) * mean_places_ / places);
  state.open += parameters_.design_pace * (scratch.factor.open() - state.open);
  state.usual_price = (paid + arc.building + arc.congestion) / (load + 1);

  const double excess = std::clamp(load - state.capacity, -most_counted_slack, most_counted_overload);
  state.multiplier = std::max(0.0, state.multiplier + parameters_.multiplier_pace * excess);
  arc.toll = static_cast<float>(state.routing_cost + state.multiplier);
}

double BeliefPropagation::iterate(const Stage& stage) {
  const int pieces = static_cast<int>(pieces_.size());
  const double work = passage_work * static_cast<double>(passages_.size());
  const double spread = sum_blocks(pieces, block_count(pieces, work), parts_, [&](int begin, int end) {
    Scratch& scratch = scratch_.local(network_, parameters_);
    double sum = 0;
    for (int at = begin; at < end; ++at) sum += update_piece(corridors_[PieceId(at)], stage, scratch);
    return sum;
  });
  const int links = network_.link_count();
  for_blocks(links, block_count(links, work), [&](int begin, int end, int /*block*/) {
    Scratch& scratch = scratch_.local(network_, parameters_);
    for (const LinkId link : IndexRange<LinkId>{begin, end}) update_link(link, stage, scratch);
  });
  return spread / (pieces * hops_);
}

BeliefPropagation::Stage BeliefPropagation::stage_at(double used) const {
  const BeliefParameters& tuned = parameters_;
  return {.temperature = std::lerp(tuned.first_temperature, tuned.last_temperature, used),
          .largest_log_odds = std::sqrt(hops_) * std::lerp(tuned.first_log_odds, tuned.last_log_odds, used),
          .doubt = std::lerp(tuned.first_doubt, tuned.last_doubt, used),
          .spread = tuned.last_spread + tuned.first_spread * std::pow(1 - used, tuned.spread_power)};
}

// An integral controller steers the reinforcement, so that the beliefs harden over the whole budget on any network.
Pieces BeliefPropagation::run(const Budget& budget) {
  const Deadline& deadline = budget.deadline();
  estimate_distances(deadline);
  renew_corridors(0, 1, budget);
  const double began = budget.used(0);
  double reinforcement = parameters_.least_reinforcement;
  double last_used = 0;
  for (int iteration = 0; began < 1; ++iteration) {
    const double used =
        std::max((budget.used(iteration) - began) / (1 - began), iteration / parameters_.most_iterations);
    if (used >= 1) break;
    const Stage stage = stage_at(used);
    costs_.reinforcement = static_cast<float>(stage.temperature * reinforcement);
    if (const int turn = iteration / parameters_.renewal_period; iteration % parameters_.renewal_period == 1) {
      if (turn > 0 && turn % parameters_.renewals_per_estimate == parameters_.renewal_parts)
        estimate_distances(deadline);
      renew_corridors(turn % parameters_.renewal_parts, parameters_.renewal_parts, budget);
    }
    const double error = std::log(std::clamp(iterate(stage) / stage.spread, 1 / std::numbers::e, std::numbers::e));
    reinforcement = std::max(parameters_.least_reinforcement,
                             reinforcement + parameters_.steering_pace * error * (used - last_used));
    last_used = used;
  }
  Pieces pieces = pieces_;
  for (const PieceId piece : pieces.ids()) pieces[piece].path = best_path(corridors_[piece], costs_);
  return pieces;
}

double BeliefPropagation::congestion_price(LinkId link) const {
  return (links_[link].multiplier + costs_.arcs[forward_arc(link)].congestion) * hop_cost_ / network_.mean_piece;
}

}  // namespace ndcl

#include "design/beliefs/link_factor.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

namespace ndcl {
namespace {

constexpr double hopeless_gain = -6;     // A piece this far below the tilt changes no other price by more than 1/400.
constexpr double largest_log_odds = 80;  // So that the chance of staying out still fits a float.
constexpr double largest_exponent = 300;
constexpr double least_weight = 1e-170;

}  // namespace

// The tilt is the best gain for each place that finds no room. With it taken off each gain, and the pieces drawn
// independently, a set that just fills the link is likely, so the sums stay in range.
void LinkFactor::set_tilt(std::span<const Piece> pieces) {
  rates_.clear();
  int wanted = 0;
  for (const Piece& piece : pieces) {
    if (piece.gain <= 0) continue;
    rates_.emplace_back(piece.gain / static_cast<float>(piece.places), piece.places);
    wanted += piece.places;
  }
  tilt_ = 0;
  if (wanted <= room_) return;
  std::ranges::sort(rates_);
  for (auto rate = rates_.begin(); wanted > room_; wanted -= rate++->second) tilt_ = rate->first;
}

void LinkFactor::solve(double fixed_cost, int room, std::span<Piece> pieces) {
  room_ = room;
  set_tilt(pieces);
  double closed_exponent = fixed_cost - tilt_ * room;
  int wanted = 0;
  int largest = 0;
  bidders_.clear();
  for (Piece& piece : pieces) {
    const double tilted = std::min(largest_log_odds, piece.gain - tilt_ * piece.places);
    if (tilted <= hopeless_gain) continue;
    const double odds = std::exp(static_cast<float>(tilted));
    const double out = 1 / (1 + odds);
    bidders_.push_back({&piece, odds * out, out});
    closed_exponent += std::log(static_cast<float>(out));
    wanted += piece.places;
  }
  for (const Piece& piece : pieces) largest = std::max(largest, piece.places);
  closed_ = std::exp(std::clamp(closed_exponent, -largest_exponent, largest_exponent));
  if (wanted + 2 * largest <= room) {
    after_.clear();
    open_ = 1;
    for (const Bidder& bidder : bidders_) bidder.piece->price = static_cast<float>(std::log(1 + closed_ / bidder.out));
  } else {
    price_bidders();
  }
  int places = 0;
  float price = 0;
  auto bidder = bidders_.begin();
  for (Piece& piece : pieces) {
    if (bidder != bidders_.end() && bidder->piece == &piece) {
      ++bidder;
      continue;
    }
    if (piece.places != places) price = static_cast<float>(outside_price(places = piece.places));
    piece.price = price;
  }
}

double LinkFactor::outside_price(int places) const {
  const double with = after_.empty() ? 1 : after_[places] + least_weight;
  return tilt_ * places + std::log((open_ + closed_) / with);
}

// Dynamic programming over the places taken: backwards for `after_`, and then forwards for their distribution.
void LinkFactor::price_bidders() {
  const auto size = std::ssize(bidders_);
  const int width = room_ + 1;
  after_.resize((size + 1) * width);
  double* row = after_.data() + size * width;
  const double decay = std::exp(-tilt_);
  row[room_] = 1;
  for (int count = room_; count > 0; --count) row[count - 1] = decay * row[count];
  for (auto bidder = bidders_.rbegin(); bidder != bidders_.rend(); ++bidder, row -= width) {
    const double in = bidder->in;
    const double out = bidder->out;
    const int fitting = width - bidder->piece->places;
    double* const earlier = row - width;
    const double* const onward = row + bidder->piece->places;
#pragma omp simd
    for (int count = 0; count < fitting; ++count) earlier[count] = out * row[count] + in * onward[count];
    for (int count = fitting; count < width; ++count) earlier[count] = out * row[count];
  }
  open_ = row[0] + least_weight;

  taken_.assign(2 * static_cast<std::size_t>(width), 0);
  double* const taken = taken_.data();
  taken[0] = 1;
  int most = 0;
  for (const auto& [piece, in, out] : bidders_) {
    row += width;
    const int places = piece->places;
    double without = closed_ / out + least_weight;
    double with = least_weight;
    for (int count = most; count >= 0; --count) {
      const double share = taken[count];
      without += share * row[count];
      with += count + places < width ? share * row[count + places] : 0;
      taken[count + places] += in * share;
      taken[count] = out * share;
    }
    most = std::min(room_, most + places);
    piece->price = static_cast<float>(tilt_ * places + std::log(without / with));
  }
}

}  // namespace ndcl

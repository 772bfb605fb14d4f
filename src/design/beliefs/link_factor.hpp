#pragma once

#include <span>
#include <utility>
#include <vector>

namespace ndcl {

/// A link's part of belief propagation. Any set of pieces that fits may use the link, and then its fixed cost is paid.
/// A set weighs exp(its gains - that cost), and the closed link weighs 1. All costs are over the temperature.
///
/// One object serves link after link.
class LinkFactor {
 public:
  struct Piece {
    float gain = 0;
    int places = 1;   ///< From 1 to the link's room.
    float price = 0;  ///< The logarithm of the weight of the others' sets without it, over that of their sets with it.
  };

  /// Sets each piece's price. The room is in places.
  void solve(double fixed_cost, int room, std::span<Piece> pieces);

  /// The probability that the link is built.
  [[nodiscard]] double open() const { return open_ / (open_ + closed_); }
  /// The price for a further piece. With no places, it is what the piece must pay for building alone.
  [[nodiscard]] double outside_price(int places) const;

 private:
  /// A piece that has a chance, with the probabilities that it is drawn and that it is not.
  struct Bidder {
    Piece* piece = nullptr;
    double in = 0;
    double out = 0;
  };

  void set_tilt(std::span<const Piece> pieces);
  void price_bidders();

  int room_ = 0;
  double tilt_ = 0;
  double open_ = 0;
  double closed_ = 0;
  std::vector<std::pair<float, int>> rates_;
  std::vector<Bidder> bidders_;
  std::vector<double> after_;  ///< By bidder and places taken: what it and the later ones weigh. Empty if all fit.
  std::vector<double> taken_;
};

}  // namespace ndcl

#pragma once

#include <optional>
#include <string_view>

#include "design/search.hpp"

namespace ndcl {

/// The part of a round in which a heuristic runs.
enum class Role {
  first,   ///< While there is no design. All that apply run in their order.
  resume,  ///< In place of the starts.
  start,   ///< It builds a design and anneals it. Those that apply compete for the time.
  finish   ///< It works on the best design as the round ends. All that apply run in their order.
};

/// One way to a design. Each is a file in design/heuristics, whose data members are its tuning constants.
/// The scheduler counts its time, its tries and its gain under its name.
class Heuristic {
 public:
  Heuristic(std::string_view name, Role role) : name_(name), role_(role) {}
  Heuristic(const Heuristic&) = default;
  Heuristic& operator=(const Heuristic&) = default;
  virtual ~Heuristic() = default;

  [[nodiscard]] std::string_view name() const { return name_; }
  [[nodiscard]] Role role() const { return role_; }

  [[nodiscard]] virtual bool applies(const Search& search, const Turn& turn) const = 0;
  /// The share of a round that it asks for, if it finishes.
  [[nodiscard]] virtual double share_of_round() const { return 0; }
  /// Whether its chain moves links under the augmented Lagrangian to the end, which leaves the routes to be improved.
  [[nodiscard]] virtual bool leaves_noisy_routes() const { return false; }
  /// It keeps to the turn's budget. Several turns may run side by side.
  virtual ChainResult run(const Search& search, const Turn& turn, Random& random) const = 0;

 private:
  std::string_view name_;
  Role role_;
};

}  // namespace ndcl

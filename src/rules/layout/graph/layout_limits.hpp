#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "graph/network.hpp"
#include "model/buckets.hpp"
#include "ndcl/certificate.hpp"
#include "rules/layout/graph/lines.hpp"

namespace ndcl {

/// At most so many of a set of links may have a unit built. A hub is built if its hub arc is.
struct Limit {
  LayoutDerivation derivation{};
  std::int64_t most = 0;
  std::vector<LinkId> links{};  ///< In order.

  static Limit of_crossing(LinkId link, LinkId other);
};

/// A network's limits on its layout. Those of nodes and groups are listed. Two lines that cross are a limit too, but
/// such pairs are far too many, so a LineIndex finds them on demand.
class LayoutLimits {
 public:
  /// Null if no limit can bind.
  static std::shared_ptr<const LayoutLimits> of(const Network& network);

  /// Only those that have more links than they allow.
  [[nodiscard]] const std::vector<Limit>& listed() const { return listed_; }
  /// The places in that list of the limits that count the link.
  [[nodiscard]] std::span<const int> limits_of(LinkId link) const { return places_[link]; }
  /// Null unless crossings are banned.
  [[nodiscard]] const Lines* lines() const { return lines_ ? &*lines_ : nullptr; }
  [[nodiscard]] bool has_line(LinkId link) const { return lines_ && lines_->has(link); }
  /// The limit that a derivation from anywhere stands for, if it is one of these.
  [[nodiscard]] std::optional<Limit> find(const LayoutDerivation& derivation) const;

 private:
  std::vector<Limit> listed_;
  Buckets<LinkId, int> places_;
  std::optional<Lines> lines_;
};

/// In the user's ids, such as "max_arcs 4 at node S".
std::string describe(const Network& network, const LayoutDerivation& limit);

}  // namespace ndcl

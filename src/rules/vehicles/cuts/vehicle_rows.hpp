#pragma once

#include <optional>
#include <vector>

#include "cuts/cut.hpp"

namespace ndcl {

/// One row for each stop of a fleet, and one for each capacity in the second measure. They are relaxed all together.
std::vector<Cut> vehicle_rows(const Network& network);

std::optional<Cut> derive_balance(const Network& network, const BalanceDerivation& derivation);
std::optional<Cut> derive_second_capacity(const Network& network, const SecondCapacityDerivation& derivation);

/// The stop that a balance is for; -1 if there is none.
int stop_of(const Network& network, const BalanceDerivation& derivation);
/// In the user's terms. The cut must be one of these rows.
std::string describe_vehicle_row(const Network& network, const Cut& cut);

}  // namespace ndcl

#pragma once

#include <array>
#include <set>
#include <string_view>

namespace ndcl {

enum class CutFamily { strong, knapsack, cover, flow_cover, three_partition, incompatible, partition, rule };

inline constexpr std::array cut_families = {
    CutFamily::strong,          CutFamily::knapsack,     CutFamily::cover,     CutFamily::flow_cover,
    CutFamily::three_partition, CutFamily::incompatible, CutFamily::partition, CutFamily::rule};

/// The name used on the command line and in files, such as "flow-cover".
std::string_view to_string(CutFamily family);

/// Reads "all", "none" or a comma list of names. Throws InputError.
std::set<CutFamily> parse_cut_families(std::string_view list);

}  // namespace ndcl

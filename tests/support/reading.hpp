#pragma once

#include <string>

#include "io/source.hpp"
#include "support/folder.hpp"
#include "support/helpers.hpp"

namespace ndcl::test {

inline const std::string clean_arcs =
    "id,from,to,fixed_cost,unit_cost,capacity\na,Köln,Bonn,1200.5,3,4\nb,Bonn,\"Ems, Bad\",15000,2.25,4\n";
inline const std::string clean_commodities = "origin,destination\nKöln,\"Ems, Bad\"\n";

/// Reads files, and keeps what it was warned of.
struct Reading : Folder {
  [[nodiscard]] Instance file(const std::string& name, const std::string& text, ReadOptions options = {}) {
    warnings.clear();
    options.on_warning = [&](const std::string& warning) { warnings += warning + "\n"; };
    return read_instance(holding(text, name), options);
  }
  [[nodiscard]] Instance tables(const std::string& arcs, const std::string& commodities = clean_commodities,
                                ReadOptions options = {}) {
    options.commodities = holding(commodities, "k.csv");
    return file("a.csv", arcs, options);
  }
  [[nodiscard]] std::string refusal(const std::string& arcs, const std::string& commodities = clean_commodities) {
    return error_of([&] { (void)tables(arcs, commodities); });
  }
  /// Everything that an instance holds.
  [[nodiscard]] std::string content(const Instance& instance) const {
    write_instance(path / "all.json", instance);
    return fingerprint(instance) + read_source(path / "all.json").text;
  }
  std::string warnings;
};

}  // namespace ndcl::test

#pragma once

#include <optional>
#include <string_view>

namespace ndcl {

/// The name under which ndcl writes that coordinates are longitude and latitude.
inline constexpr std::string_view geographic_crs = "EPSG:4326";

/// What a coordinate reference system says about distances. No coordinate is ever transformed.
struct ReferenceSystem {
  enum class Kind {
    degrees,
    metres,
    mercator,  ///< Metres that are true only at the equator, as in web maps.
    plane      ///< Of a unit that is not known.
  };

  /// From an EPSG code in any common spelling, a PROJ string, or "degrees", "metres" or "plane".
  static std::optional<ReferenceSystem> named(std::string_view name);

  /// Whether coordinates in the two can be compared. Datums differ too little to matter for a design.
  [[nodiscard]] bool goes_with(const ReferenceSystem& other) const;

  Kind kind = Kind::plane;
  int code = 0;  ///< EPSG's, if it is known.
};

}  // namespace ndcl

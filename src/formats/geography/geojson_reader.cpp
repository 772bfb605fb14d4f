#include <algorithm>
#include <array>
#include <map>

#include "formats/json_events.hpp"
#include "formats/readers.hpp"
#include "formats/workbooks/sheet_grid.hpp"
#include "gis/distance.hpp"

namespace ndcl {
namespace {

struct Feature {
  std::size_t offset = 0;
  std::string id{};
  std::string shape_type{};
  std::string_view geometry{};                               ///< As it stands in the file.
  std::vector<std::pair<std::string, std::string>> cells{};  ///< The properties that have a value, in their CSV form.
};

/// The features of one kind as a table, in which each property is a column.
class FeatureTable {
 public:
  void add(const Feature& feature, std::size_t number, std::size_t line, const Source& file) {
    const auto put = [&](const std::string& title, std::string_view text) {
      const std::size_t column = columns_.try_emplace(title, titles_.size()).first->second;
      if (column == titles_.size()) titles_.push_back(title);
      if (titles_.size() >= CellPlace::most_columns)
        file.fail(feature.offset, fmt::format("the features have {} or more properties", CellPlace::most_columns));
      cells_.add_bare(text);
      cell_columns_.push_back(column);
    };
    const std::size_t first = cell_columns_.size();
    for (const auto& [title, text] : feature.cells) put(title, text);
    std::string geometry;
    append_quoted(geometry, feature.geometry);
    if (!geometry.empty()) put("geometry", geometry);
    rows_.push_back({first, cell_columns_.size(), feature.id});
    origins_.emplace_back(line, number);
  }

  /// None if there is no such feature.
  std::optional<Source> table(Table kind, const Source& file, const std::string& crs) && {
    if (rows_.empty()) return std::nullopt;
    const auto is_id = [&](const std::string& title) {
      const std::optional<Heading> heading = match_column(kind, title);
      return heading && heading->field == Field::id;
    };
    // A GIS numbers its features in any case, so a property that names them counts for more.
    const bool uses_ids = std::ranges::none_of(titles_, is_id) &&
                          std::ranges::none_of(rows_, [](const Row& row) { return row.id.empty(); });
    if (rows_.size() * titles_.size() > most_unpacked(file.text.size()))
      file.fail(0, "its features have so few properties in common that they form no table");
    Source source{.name = file.name, .is_sheet = true, .crs = crs};
    for (const std::string& title : titles_) {
      append_quoted(source.text, title);
      source.text += ',';
    }
    source.text += uses_ids ? "\"id\"\n" : "\n";
    std::vector<std::string_view> cells;
    for (const Row& row : rows_) {
      cells.assign(titles_.size(), {});
      for (std::size_t cell = row.first; cell < row.end; ++cell) cells[cell_columns_[cell]] = cells_[cell];
      for (const std::string_view cell : cells) source.text.append(cell).push_back(',');
      source.text.append(uses_ids ? row.id : "").push_back('\n');
    }
    source.name_line = [name = file.name, origins = std::move(origins_)](std::size_t line) {
      if (line < 2 || line - 2 >= origins.size()) return name;
      return fmt::format("{}:{}: feature {}", name, origins[line - 2].first, origins[line - 2].second);
    };
    return source;
  }

 private:
  struct Row {
    std::size_t first;  ///< Of its cells.
    std::size_t end;
    std::string id;
  };

  std::vector<std::string> titles_;
  std::map<std::string, std::size_t> columns_;
  CellTexts cells_;
  std::vector<std::size_t> cell_columns_;
  std::vector<Row> rows_;
  std::vector<std::pair<std::size_t, std::size_t>> origins_;  ///< By row: its line in the file, and its number.
};

class GeojsonReader : public JsonEvents {
 public:
  GeojsonReader(const Source& source, const ReadOptions& options) : source_(source), options_(options) {}

  GeojsonTables read() {
    parse(source_.text);
    if (!has_features_) source_.fail(0, R"(is not a GeoJSON FeatureCollection: it has no list of "features")");
    if (first_other_) {
      source_.warn(options_, *first_other_,
                   fmt::format("features that are neither points nor lines are skipped ({} in all)", others_));
    }
    if (crs_.empty() && first_off_earth_ && !options_.crs) {
      source_.warn(options_, *first_off_earth_,
                   "these coordinates are no longitude and latitude, so all are taken to lie in a plane; --crs names "
                   "their system");
    }
    if (crs_.empty() && !first_off_earth_) crs_ = geographic_crs;
    if (!ReferenceSystem::named(crs_)) crs_ = "plane";
    return {std::move(points_).table(Table::nodes, source_, crs_), std::move(lines_).table(Table::arcs, source_, crs_)};
  }

  bool null() override { return true; }
  bool boolean(bool truth) override { return text(truth ? "true" : "false"); }
  bool key(string_t& name) override {
    if (depth_ <= keys_.size()) keys_.at(depth_ - 1) = name;
    return true;
  }
  bool start_object(std::size_t /*size*/) override {
    if (depth_ == list_depth && in_features()) feature_ = {offset()};
    return open();
  }
  bool start_array(std::size_t /*size*/) override {
    has_features_ = has_features_ || (depth_ == 1 && keys_[0] == "features");
    axis_ = 0;
    return open();
  }
  bool end_object() override {
    close();
    if (depth_ == list_depth && in_features()) add_feature();
    return true;
  }
  bool end_array() override { return close(); }
  bool parse_error(std::size_t /*offset*/, const std::string& /*token*/,
                   const nlohmann::json::exception& error) override {
    source_.fail(offset(), describe_syntax_error(error));
  }

 private:
  // The depths inside the list of features, inside a feature, and inside its properties or its geometry.
  static constexpr std::size_t list_depth = 2;
  static constexpr std::size_t feature_depth = 3;
  static constexpr std::size_t member_depth = 4;

  [[nodiscard]] std::size_t offset() const { return position() - source_.text.data(); }
  [[nodiscard]] bool in_features() const { return keys_[0] == "features"; }
  [[nodiscard]] bool in_member(std::string_view name) const {
    return in_features() && keys_[feature_depth - 1] == name;
  }

  bool open() {
    if (depth_ == deepest_nesting) source_.fail(offset(), fmt::format("is nested more than {} deep", deepest_nesting));
    if (depth_ < keys_.size()) keys_.at(depth_).clear();
    starts_.at(depth_++) = position();
    return true;
  }

  bool close() {
    const std::string_view whole(starts_.at(--depth_), position() + 1);
    if (depth_ == feature_depth && in_member("geometry")) feature_.geometry = whole;
    if (depth_ == member_depth && in_member("properties")) text(whole);
    return true;
  }

  bool text(std::string_view value) override {
    if (keys_[0] == "crs" && depth_ == 3 && keys_[2] == "name") crs_ = value;
    if (depth_ == member_depth && in_member("geometry") && keys_[member_depth - 1] == "type")
      feature_.shape_type = value;
    if (depth_ > member_depth) return true;
    std::string quoted;
    append_quoted(quoted, value);
    return store(quoted);
  }

  bool value(std::string_view number) override {
    if (depth_ > member_depth && in_member("geometry") && keys_[member_depth - 1] == "coordinates" && axis_ < 2) {
      const double coordinate = parse_number(number).value_or(0);
      if (!is_on_earth(axis_++ == 0 ? Position{coordinate, 0} : Position{0, coordinate}) && !first_off_earth_)
        first_off_earth_ = feature_.offset;
    }
    return store(number);
  }

  bool store(std::string_view cell) {
    if (depth_ == feature_depth && in_member("id")) feature_.id = cell;
    if (depth_ == member_depth && in_member("properties") && !cell.empty())
      feature_.cells.emplace_back(keys_[member_depth - 1], cell);
    return true;
  }

  void add_feature() {
    const std::string_view passed = std::string_view(source_.text).substr(counted_, feature_.offset - counted_);
    line_ += std::ranges::count(passed, '\n');
    counted_ = feature_.offset;
    ++count_;
    const std::string& type = feature_.shape_type;
    const auto names_end = [](const auto& cell) {
      const std::optional<Heading> heading = match_column(Table::arcs, cell.first);
      return heading && heading->field == Field::to;
    };
    if (type.ends_with("LineString") || (type.empty() && std::ranges::any_of(feature_.cells, names_end))) {
      lines_.add(feature_, count_, line_, source_);
    } else if (type.ends_with("Point") || type.empty()) {
      points_.add(feature_, count_, line_, source_);
    } else if (others_++ == 0) {
      first_other_ = feature_.offset;
    }
  }

  const Source& source_;
  const ReadOptions& options_;
  std::size_t depth_ = 0;
  std::array<std::string, member_depth> keys_;         ///< By depth, from 1: the key whose value is being read.
  std::array<const char*, deepest_nesting> starts_{};  ///< Of the open lists and objects.
  Feature feature_;
  FeatureTable points_;
  FeatureTable lines_;
  std::string crs_;
  int axis_ = 0;
  std::size_t count_ = 0;
  std::size_t line_ = 1;
  std::size_t counted_ = 0;  ///< The offset up to which the lines are counted.
  std::size_t others_ = 0;
  std::optional<std::size_t> first_other_;
  std::optional<std::size_t> first_off_earth_;
  bool has_features_ = false;
};

}  // namespace

GeojsonTables read_geojson(const Source& source, const ReadOptions& options) {
  return GeojsonReader(source, options).read();
}

}  // namespace ndcl

#pragma once

#include <compare>
#include <concepts>
#include <cstddef>
#include <iterator>
#include <utility>
#include <vector>

// Indices that cannot be mixed up, and the arrays that they index. The public API and the files use plain numbers.
namespace ndcl {

struct LinkKind;
struct VariableKind;

/// A number from 0 on that names one thing of a kind. By default it names none.
template <class Kind>
class Index {
 public:
  constexpr Index() = default;
  constexpr explicit Index(int number) : number_(number) {}
  /// A link stands for its own design variable.
  template <std::same_as<LinkKind> Other>
  requires std::same_as<Kind, VariableKind>
  constexpr Index(Index<Other> link) : number_(link.number()) {}  // NOLINT(google-explicit-constructor)

  [[nodiscard]] constexpr int number() const { return number_; }
  constexpr explicit operator int() const { return number_; }
  [[nodiscard]] constexpr bool exists() const { return number_ >= 0; }

  friend constexpr std::strong_ordering operator<=>(Index, Index) = default;

 private:
  int number_ = -1;
};

using NodeId = Index<struct NodeKind>;
using LinkId = Index<LinkKind>;       ///< What is built.
using ArcId = Index<struct ArcKind>;  ///< A direction of travel over a link.
/// A design variable. Each link has one of its own number: its units if it is plain, and else its activation, which is
/// 1 if any unit is built. The units of those other links' sizes come after all of these.
using VariableId = Index<VariableKind>;
using CommodityId = Index<struct CommodityKind>;
using PieceId = Index<struct PieceKind>;  ///< The copies of one commodity that take the same path.
using SlotId = Index<struct SlotKind>;    ///< The place of an arc-commodity pair in the relaxation's arrays.

/// The indices from `first` up to, but not including, `last`.
template <class Id>
struct IndexRange {
  struct Iterator {
    Id operator*() const { return Id(number); }
    void operator++() { ++number; }
    bool operator==(const Iterator&) const = default;
    int number;
  };

  [[nodiscard]] Iterator begin() const { return {first}; }
  [[nodiscard]] Iterator end() const { return {last}; }
  [[nodiscard]] int size() const { return last - first; }
  [[nodiscard]] bool contains(Id id) const { return id.number() >= first && id.number() < last; }
  Id operator[](int offset) const { return Id(first + offset); }

  int first = 0;
  int last = 0;
};

/// A vector that takes only one kind of index.
template <class Id, class Value>
class IndexedVector : private std::vector<Value> {
  using Base = std::vector<Value>;

 public:
  using Base::assign, Base::back, Base::begin, Base::data, Base::empty, Base::end, Base::push_back, Base::reserve;
  using Base::Base, Base::resize, Base::size;
  using typename Base::value_type;

  IndexedVector() = default;
  explicit IndexedVector(Base values) : Base(std::move(values)) {}

  typename Base::reference operator[](Id id) { return Base::operator[](id.number()); }
  typename Base::const_reference operator[](Id id) const { return Base::operator[](id.number()); }
  [[nodiscard]] IndexRange<Id> ids() const { return {0, static_cast<int>(size())}; }
  [[nodiscard]] const Base& values() const { return *this; }

  bool operator==(const IndexedVector& other) const { return values() == other.values(); }
};

template <class Value>
using ByNode = IndexedVector<NodeId, Value>;
template <class Value>
using ByLink = IndexedVector<LinkId, Value>;
template <class Value>
using ByVariable = IndexedVector<VariableId, Value>;
template <class Value>
using ByArc = IndexedVector<ArcId, Value>;
template <class Value>
using ByCommodity = IndexedVector<CommodityId, Value>;
template <class Value>
using ByPiece = IndexedVector<PieceId, Value>;
template <class Value>
using BySlot = IndexedVector<SlotId, Value>;

/// A commodity on an arc.
struct ArcUse {
  ArcId arc{};
  CommodityId commodity{};

  friend std::strong_ordering operator<=>(const ArcUse&, const ArcUse&) = default;
};

template <class Id>
std::vector<Id> to_ids(const std::vector<int>& numbers) {
  return std::vector<Id>(numbers.begin(), numbers.end());
}

template <class Ids>
std::vector<int> to_numbers(const Ids& ids) {
  std::vector<int> numbers;
  numbers.reserve(std::size(ids));
  for (const auto id : ids) numbers.push_back(id.number());
  return numbers;
}

}  // namespace ndcl

#include "engine/schedule.hpp"

#include <chrono>

#include "support/catch.hpp"
#include "support/helpers.hpp"
#include "support/root.hpp"

namespace ndcl::test {
namespace {

TEST_CASE("A budget of work is parted by count, and ends with the run", "[schedule]") {
  Deadline clock;
  const Budget budget = Budget::of_work(clock, 1000, 500);
  CHECK(budget.used(750) == 0.25);
  CHECK(budget.part(0.5).for_each_of(4).used(25) == 0.2);
  CHECK(budget.part(0.5, 100).work(1e9) == 10);
  CHECK(budget.rest(0.1).work(1e9) == 100);
  clock.finish();
  CHECK(budget.used(500) == 1);
}

TEST_CASE("A budget of time ignores the count, and subtasks side by side each get all of it", "[schedule]") {
  const Deadline clock;
  const Budget budget = Budget::of_seconds(clock, 1e6);
  CHECK(budget.used(1'000'000'000) < 0.01);
  CHECK(budget.part(0.5).for_each_of(4).work(2) == 1e6);
  CHECK(budget.rest(0.1).work(1) == Approx(1e6).epsilon(0.01));
}

TEST_CASE("Rounds by iterations grow, end at the limit, and give the search moves in proportion", "[schedule]") {
  const Deadline clock;
  const Parameters parameters{.schedule = {.round_growth = 10}};
  Schedule schedule(5000, true, parameters, clock);
  CHECK_FALSE(schedule.is_shared());
  int begin = 0;
  for (const int end : {50, 500, 5000}) {
    REQUIRE(schedule.begin_round());
    CHECK((schedule.used(begin) == 0 && schedule.used(end) == 1 && schedule.is_last_round() == (end == 5000)));
    CHECK(schedule.search_budget().work(0) == parameters.schedule.moves_per_iteration * (end - begin));
    begin = end;
  }
  CHECK_FALSE(schedule.begin_round());
}

TEST_CASE("On the clock the bound shares a round with the search, and has all of it without one", "[schedule]") {
  using namespace std::chrono_literals;
  const Instance instance = example("cover");
  const Root root(instance, 300);
  const Parameters parameters;
  const Deadline clock(Deadline::Clock::now() - 1000s, 49'000, nullptr);
  const bool has_search = GENERATE(false, true);
  Schedule schedule(std::nullopt, has_search, parameters, clock);
  REQUIRE(schedule.begin_round());
  CHECK_FALSE(schedule.is_last_round());
  CHECK(schedule.search_budget().work(1) == Approx(7000 - 1000).epsilon(0.1));
  CHECK((schedule.root_share(root.loop, 0.5) < 1) == has_search);
  CHECK((schedule.tree_share(0, false) < schedule.tree_share(1, false)) == has_search);
  CHECK((schedule.tree_share(0.5, false) < schedule.tree_share(0.5, true)) == has_search);
}

}  // namespace
}  // namespace ndcl::test

#include <cmath>
#include <filesystem>

#include "io/source.hpp"
#include "ndcl/io.hpp"
#include "support/catch.hpp"
#include "support/folder.hpp"
#include "support/helpers.hpp"

namespace ndcl::test {
namespace {

namespace fs = std::filesystem;

std::string dow_error(const std::string& text) {
  return error_of([&] { parse_dow(text, "f"); });
}

TEST_CASE("Every usual form of a .dow file reads alike", "[io]") {
  const std::string clean = "T\n2 1 1\n1 2 3 4.5 6 1 1\n1 2 0.5\n";
  std::string utf16 = "\xff\xfe";
  for (const char letter : clean) utf16 += {letter, '\0'};
  const Folder folder;
  for (const std::string& text : std::vector<std::string>{
           utf16, "\xef\xbb\xbf" + clean.substr(2), "7 8 9\n" + clean.substr(2), "2 1 1\r\n\r\n 1\t2 3 4.5 6\r\n1 2 .5",
           "T\r2 1 1\r1.0 2 +3 45e-1 6 9\r1 2 0.5\r\x1a"}) {
    CHECK(to_dow(read_instance(folder.holding(text))) == "MULTIGEN.DAT:" + clean.substr(1));
  }
  CHECK(std::isinf(parse_dow("2 1 0\n1 2 3 -1 6\n", "f").arcs()[0].capacity));
}

TEST_CASE("A bad .dow file is refused with its line and cause", "[io]") {
  CHECK(dow_error("") == "f: the file is empty");
  CHECK(dow_error("T\n2 1 1\n1 3 1 1 1\n1 2 1") == "f:3: the head '3' is not a whole number from 1 to 2");
  CHECK(dow_error("T\n2 1 1\n\n1 2 1 1 -4\n1 2 1") == "f:4: arc 1: the fixed cost -4 is negative");
  CHECK(dow_error("T\n2 1 1\n1 2 1 1 1\n1 2 nan") == "f:4: commodity 1: the demand is not a number");
  CHECK(contains(dow_error("T\n2 1 1\n1 2 1,5 1 1\n1 2 1"), "f:3: the unit cost '1,5' is not a number"));
  CHECK(contains(dow_error("T\n2 2 1\n1 2 1 1 1\n1 2 1"), "f:4: expected arc 2 of 2"));
  CHECK(contains(dow_error("T\n2 1 2\n1 2 1 1 1\n1 2 1"), "f:2: says 2 commodities, but the file holds 1"));
  CHECK(contains(dow_error("T\n2 1 2\n1 2 1 1 1\n2 1 1 1 1\n1 2 1"), "is the number of arcs right?"));
  CHECK(contains(dow_error("T\n2 1000000000 1\n"), "f:2: the number of arcs"));
}

TEST_CASE("Solutions and certificates survive their files", "[io]") {
  const Folder folder;
  Random random(5);
  for (int round = 0; round < 30; ++round) {
    const Instance instance = tiny_instance(random, round % 2 == 0);
    Options options = counted(400);
    options.certificate = true;
    const Solution solution = solve(instance, options);
    const std::string json = to_json(instance, solution);
    const Solution read = read_solution(folder.holding(json), instance).solution;
    CHECK(read.design == solution.design);
    CHECK(to_json(instance, read) == json);
    const std::string proof = to_json(*solution.certificate);
    CHECK(to_json(read_certificate(folder.holding(proof))) == proof);
  }
}

TEST_CASE("Users' ids stay text, and a bad solution file names its line", "[io]") {
  const Folder folder;
  const Instance instance(std::vector<Node>(2), {{0, 1, 1, 1, 1, 1, "a \"b\"\\\n\xc3\xa9"}}, {{0, 1}});
  const Solution solution = solve(instance, counted(1));
  CHECK(read_solution(folder.holding(to_json(instance, solution)), instance).solution.design == solution.design);
  const std::string head = "{\"format\": \"ndcl-solution\",\n\"version\": ";
  const auto error = [&](const std::string& text) {
    return error_of([&] { read_solution(folder.holding(text), instance); });
  };
  CHECK(contains(error(head + "4}"), "file:2: /version: this ndcl reads versions up to 3"));
  CHECK(contains(error(head + "1, \"routes\": [\n{\"commodity\": 1, \"arcs\": []},\n{\"commodity\": 1, \"arcs\": 4}]}"),
                 "file:4: /routes/1/arcs: expected a list"));
  CHECK(contains(error(head + "1,\n,}"), "file:3: is not valid JSON"));
  CHECK(contains(error(std::string(100'000, '[')), "nested"));
}

TEST_CASE("Writing keeps links and modes, and a trial harms nothing", "[io]") {
  const Folder folder;
  const fs::path file = folder.holding("old");
  fs::permissions(file, fs::perms::owner_read | fs::perms::owner_write);
  fs::create_symlink("file", folder.path / "link");
  require_writable(file);
  CHECK(read_source(file).text == "old");
  write_file(folder.path / "link", "new");
  CHECK(read_source(file).text == "new");
  CHECK(fs::status(file).permissions() == (fs::perms::owner_read | fs::perms::owner_write));
  CHECK(std::distance(fs::directory_iterator(folder.path), {}) == 2);
  CHECK_THROWS_AS(require_writable(folder.path), OutputError);
  CHECK_THROWS_AS(require_writable(folder.path / "none" / "file"), OutputError);
}

}  // namespace
}  // namespace ndcl::test

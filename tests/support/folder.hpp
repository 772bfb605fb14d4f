#pragma once

#include <unistd.h>

#include <filesystem>
#include <string>

#include "ndcl/io.hpp"

namespace ndcl::test {

/// A temporary folder.
struct Folder {
  Folder() { std::filesystem::create_directories(path); }
  ~Folder() {
    std::error_code ignored;
    std::filesystem::remove_all(path, ignored);
  }
  [[nodiscard]] std::filesystem::path holding(const std::string& content, const std::string& name = "file") const {
    write_file(path / name, content);
    return path / name;
  }
  std::filesystem::path path = std::filesystem::temp_directory_path() / ("ndcl-test-" + std::to_string(getpid()));
};

}  // namespace ndcl::test

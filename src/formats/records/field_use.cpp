#include "formats/records/field_use.hpp"

namespace ndcl {

bool FieldUse::stands(Table table, Field field, Misfit misfit, const ReadOptions& options) const {
  const std::string_view name = name_of(table, field);
  if (first && fault.empty() && misfit == Misfit::ignored)
    first->warn(options, fmt::format("'{}' is read, although it belongs to \"version\": {}", name,
                                     is_of_third_version(field) ? 3 : 2));
  if (fault.empty()) return true;
  if (misfit == Misfit::refused || (misfit == Misfit::refused_if_others_fit && (is_meant || (has_number && !has_text))))
    throw InputError(fault);
  if (options.on_warning)
    options.on_warning(fmt::format("{}, so '{}' is ignored on all {}", fault, name, name_of(table)));
  return false;
}

}  // namespace ndcl

#pragma once

#include "base/Limits.h"

#include <nlohmann/json.hpp>

#include <string>

namespace pallet {

/// Something that Pallet stores: JSON with a `format` and a `version`. Writing changes only the values that
/// have changed, so whatever this release does not understand is kept, and state from a newer one stays
/// whole.
///
/// A stored type has `static T fromJson(const Json&)`, which never fails, and `Json toJson() const`.
class Document {
public:
    using Json = nlohmann::json;

    explicit Document(std::string_view format);
    /// Throws an Error about `name` unless the bytes are a document of this format, of any version.
    Document(std::string_view format, std::string_view bytes, const std::string& name,
             std::size_t limitBytes = limits::stateBytes);

    template <class T>
    [[nodiscard]] T as() const {
        return T::fromJson(root);
    }

    template <class T>
    void store(const T& value) {
        overlay(as<T>().toJson(), value.toJson());
    }

    [[nodiscard]] bool isNewer() const { return root.at("version") > version; }
    /// The very bytes that were read, for as long as nothing has changed.
    [[nodiscard]] const std::string& text() const { return written; }

private:
    void overlay(const Json& before, const Json& after);

    int version; // that this release writes
    Json root;
    std::string written;
};

/// Readers that give the fallback for whatever is absent or of the wrong type.
namespace stored {

using Json = Document::Json;

const Json& field(const Json& object, const char* key);
/// An empty object or array, unless the field is one.
const Json& object(const Json& parent, const char* key);
const Json& array(const Json& parent, const char* key);
double number(const Json& value, double low, double high, double fallback);
int integer(const Json& value, int low, int high, int fallback);
bool flag(const Json& value, bool fallback);
std::string text(const Json& value, std::string_view fallback = {});
/// A string, or a list of bytes for a file name that is not UTF-8. `text` reads both.
Json fromText(const std::string& bytes);

} // namespace stored
} // namespace pallet

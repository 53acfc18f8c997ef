#include "sets/archive/ZipArchive.h"

#include "base/Error.h"
#include "base/Limits.h"
#include "base/Text.h"
#include "sets/SetFiles.h"

#include <zip.h>

namespace pallet {
namespace {

/// The folder that holds the index, if that is not the root.
std::string wrappingFolder(const std::vector<std::string>& names) {
    std::optional<std::string> folder;
    for (const auto& name : names) {
        const auto start = name.rfind('/') + 1;
        if (lowerAscii(name.substr(start)) == "organindex.ini" && (!folder || start < folder->size()))
            folder = name.substr(0, start);
    }
    return folder.value_or("");
}

} // namespace

/// A stored entry is read in place. A deflated one can only be read forwards, so it is inflated as far as
/// asked.
class ZipArchive::Entry final : public ByteSource {
public:
    Entry(const ZipArchive& archive, const std::string& name, std::uint64_t index)
        : owner(archive), handle(archive.borrowHandle()),
          file(zip_fopen_index(handle.get(), index, 0), zip_fclose) {
        if (!file || zip_stat_index(handle.get(), index, 0, &status) != 0)
            throw Error(name, "cannot be read from " + utf8(owner.path) + ": " + zip_strerror(handle.get()));
        if (status.comp_method == ZIP_CM_STORE && status.comp_size != status.size) // libzip would crash on it
            throw Error(name, "is damaged in " + utf8(owner.path));
        if (status.size > limits::sampleBytes)
            throw Error(name,
                        "inflates past the limit of " + std::to_string(limits::sampleBytes >> 20) + " MiB");
    }

    ~Entry() override {
        file.reset();
        const std::scoped_lock lock(owner.mutex);
        owner.idleHandles.push_back(std::move(handle));
    }

    [[nodiscard]] std::uint64_t size() const override { return status.size; }

    std::size_t read(std::uint64_t offset, std::span<char> into) override {
        if (offset >= size())
            return 0;
        if (status.comp_method == ZIP_CM_STORE)
            return zip_fseek(file.get(), static_cast<zip_int64_t>(offset), SEEK_SET) == 0 ? readOn(into) : 0;
        if (const std::size_t had = inflated.size(), wanted = std::min(offset + into.size(), size());
            wanted > had) {
            inflated.resize(wanted);
            inflated.resize(had + readOn(std::span(inflated).subspan(had)));
        }
        return offset < inflated.size() ? inflated.copy(into.data(), into.size(), offset) : 0;
    }

private:
    std::size_t readOn(std::span<char> into) {
        return static_cast<std::size_t>(
            std::max<zip_int64_t>(0, zip_fread(file.get(), into.data(), into.size())));
    }

    const ZipArchive& owner;
    Handle handle;
    std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file;
    zip_stat_t status{};
    std::string inflated;
};

ZipArchive::ZipArchive(fs::path file) : path(std::move(file)), openedStamp(fileStamp(path)) {
    auto handle = borrowHandle();
    std::vector<std::string> all(static_cast<std::size_t>(zip_get_num_entries(handle.get(), 0)));
    for (std::size_t index = 0; index < all.size(); ++index)
        if (const char* name = zip_get_name(handle.get(), index, ZIP_FL_ENC_GUESS))
            all[index] = tidyPath(name);
    const auto wrapper = wrappingFolder(all);
    for (std::size_t index = 0; index < all.size(); ++index) {
        const auto& whole = all[index];
        if (whole.empty() || whole.ends_with('/') || whole.starts_with('/') || whole.starts_with("../") ||
            whole.starts_with("__MACOSX/") || !whole.starts_with(wrapper))
            continue;
        const auto& name = listed.emplace_back(whole.substr(wrapper.size()));
        entries.emplace(name, index);
        byFoldedName.emplace(foldName(name), name);
    }
    idleHandles.push_back(std::move(handle));
}

ZipArchive::Handle ZipArchive::borrowHandle() const {
    // Opening stays under the lock: libzip converts dates with the C library's shared time zone.
    const std::scoped_lock lock(mutex);
    if (!idleHandles.empty()) {
        auto handle = std::move(idleHandles.back());
        idleHandles.pop_back();
        return handle;
    }
    int code = 0;
    Handle handle(zip_open(utf8(path).c_str(), ZIP_RDONLY, &code), zip_discard);
    if (!handle) {
        zip_error_t fault;
        zip_error_init_with_code(&fault, code);
        const std::string cause = zip_error_strerror(&fault);
        zip_error_fini(&fault);
        throw Error(utf8(path), "truncated or damaged package: " + cause);
    }
    return handle;
}

std::optional<std::string> ZipArchive::findIgnoringCase(const std::string& name) const {
    const auto found = byFoldedName.find(foldName(name));
    return found == byFoldedName.end() ? std::nullopt : std::optional(found->second);
}

std::unique_ptr<ByteSource> ZipArchive::open(const std::string& name) const {
    return std::make_unique<Entry>(*this, name, entries.at(name));
}

} // namespace pallet

#pragma once

#include "base/Files.h"
#include "state/Document.h"

#include <functional>
#include <optional>

namespace pallet {

/// The settings folder with some changes that are not yet on disk. Files go by their paths within it, with
/// forward slashes. One that is there and cannot be read throws an Error, so that it is never replaced.
class Draft {
public:
    using Report = std::function<void(const std::string&)>;
    /// With no bytes it is to be removed.
    using Written = std::pair<std::string, std::optional<std::string>>;

    /// This one has no disk under it.
    Draft() = default;
    Draft(fs::path where, Report reportFault) : folder(std::move(where)), report(std::move(reportFault)) {}

    [[nodiscard]] fs::path pathOf(const std::string& file) const {
        return folder.empty() ? folder : folder / pathFromUtf8(file);
    }
    [[nodiscard]] std::optional<std::string> bytesOf(const std::string& file) const;
    [[nodiscard]] bool has(const std::string& file) const;
    /// The names of its `.json` files without that ending, in order.
    [[nodiscard]] std::vector<std::string> list(const std::string& subfolder) const;
    [[nodiscard]] std::vector<std::string> foldersIn(const std::string& subfolder) const;

    /// An empty document for a file that is absent, or damaged and now set aside.
    Document open(const std::string& file, std::string_view format);
    /// None for one that is absent, unreadable or damaged, which is left as it is.
    [[nodiscard]] std::optional<Document> peek(const std::string& file, std::string_view format) const;

    void write(const std::string& file, std::string bytes);
    void remove(const std::string& file) { put(file, std::nullopt); }
    /// Has it reach the disk after all that has been written so far.
    void writeLast(const std::string& file);
    /// It is written only if `change` makes a difference.
    template <class T, class Edit>
    void update(const std::string& file, std::string_view format, Edit change) {
        Document document = open(file, format);
        const T before = document.as<T>();
        T value = before;
        change(value);
        if (value == before)
            return;
        document.store(value);
        write(file, document.text());
    }

    /// In the order in which they must reach the disk.
    [[nodiscard]] const std::vector<Written>& changes() const { return written; }
    /// Each with the format that it should have had.
    [[nodiscard]] const std::map<std::string, std::string>& damagedFiles() const { return damaged; }

private:
    void put(const std::string& file, std::optional<std::string> bytes);

    fs::path folder;
    Report report;
    std::vector<Written> written;
    std::map<std::string, std::size_t> places;
    std::map<std::string, std::string> damaged;
};

} // namespace pallet

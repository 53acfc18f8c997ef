#include "sets/hauptwerk/Packages.h"

#include "base/Text.h"

namespace pallet::hauptwerk {
namespace {

template <class Visit>
void forEachEntry(const fs::path& folder, Visit visit) {
    std::error_code fault;
    for (fs::directory_iterator entry(folder, fault), end; !fault && entry != end; entry.increment(fault))
        visit(entry->path(), lowerAscii(utf8(entry->path().filename())));
}

fs::path packagesIn(const fs::path& folder) {
    fs::path found;
    forEachEntry(folder, [&](const fs::path& path, const std::string& name) {
        if (name == lowerAscii(packagesFolder))
            found = path;
    });
    return found;
}

int numberAtStart(std::string_view text) {
    return static_cast<int>(std::clamp(takeNumber(text).value_or(0), 0.0, 1e9));
}

} // namespace

fs::path findRoot(const fs::path& definition) {
    const fs::path own = fs::absolute(definition).lexically_normal().parent_path();
    std::error_code ignored;
    const fs::path linkedTo = fs::canonical(definition, ignored).parent_path();
    // A link may lie among another root's definitions, so it is the real file that tells.
    for (const fs::path& start : {is_symlink(definition, ignored) ? linkedTo : own, own, linkedTo})
        for (fs::path folder = start; folder.has_relative_path(); folder = folder.parent_path())
            if (!packagesIn(folder).empty())
                return folder;
    return lowerAscii(utf8(own.filename())) == "organdefinitions" ? own.parent_path() : own;
}

std::map<int, std::string> findPackages(const fs::path& root) {
    std::map<int, std::string> folders;
    forEachEntry(packagesIn(root), [&](const fs::path& folder, const std::string& name) {
        const std::string below = portableUtf8(folder.lexically_relative(root));
        if (name.find_first_not_of("0123456789") == std::string::npos)
            folders[numberAtStart(name)] = below;
        else
            forEachEntry(folder, [&](const fs::path& /*file*/, const std::string& own) {
                if (constexpr std::string_view stem = "packageid"; own.starts_with(stem))
                    folders.try_emplace(numberAtStart(own.substr(stem.size(), 6)), below);
            });
    });
    return folders;
}

bool isArchiveName(const fs::path& file) {
    const std::string name = lowerAscii(utf8(file.filename()));
    return name.find("comppkg") != std::string::npos && name.ends_with("rar");
}

fs::path findArchive(const fs::path& folder, bool anyRar) {
    fs::path found;
    forEachEntry(folder, [&](const fs::path& path, const std::string& name) {
        const bool isRar = name.ends_with(".rar") || name.ends_with(".r00");
        if ((isArchiveName(path) || (anyRar && isRar)) &&
            (found.empty() ||
             std::pair(name.ends_with("00"), path) < std::pair(found.extension() == ".r00", found)))
            found = path;
    });
    return found;
}

std::string Packages::path(int package, std::string_view written, Use use) {
    const auto folder = folders.find(package);
    if (folder == folders.end()) {
        absent.insert(package);
        missed.insert(use);
        return {};
    }
    written.remove_prefix(std::min(written.find_first_not_of("/\\"), written.size()));
    std::string tidy(written);
    std::ranges::replace(tidy, '\\', '/');
    if (tidy.empty() || ('/' + tidy + '/').find("/../") != std::string::npos) {
        tables.warn("the path \"" + printable(tidy.substr(0, 200)) +
                    "\" leaves its package, and is not followed");
        return {};
    }
    return files.resolve(folder->second + '/' + tidy);
}

void Packages::insistOnPlain(std::span<const std::string> samples) const {
    const auto refuse = [&](const std::string& file) {
        tables.refuse("its samples are encrypted (" + file + "); Pallet plays only sets that are not");
    };
    for (const auto& file : samples)
        if (const auto ending = lowerAscii(
                std::string_view(file).substr(file.size() - std::min<std::size_t>(file.size(), 4)));
            ending == ".hbw" || ending == ".hbx")
            refuse(file);
    // One bad sample is only a broken pipe, so some from all over the set are tried.
    constexpr std::size_t tries = 9;
    std::size_t audio = 0, other = 0;
    std::string witness;
    for (std::size_t at = 0; at < samples.size(); at += samples.size() / tries + 1) {
        const std::string& file = samples[at];
        if (files.has(file)) {
            const std::string start = files.open(file)->slice(0, 4);
            const bool plain = start.size() < 4 || std::string_view("RIFF RF64 wvpk FORM fLaC").find(start) !=
                                                       std::string_view::npos;
            ++(plain ? audio : other);
            witness = plain ? witness : file;
        } else {
            for (const char* ending : {".hbw", ".hbx"})
                if (const auto twin = files.resolve(file.substr(0, file.rfind('.')) + ending);
                    files.has(twin))
                    refuse(twin);
        }
    }
    if (other > audio)
        refuse(witness);
}

std::string Packages::listAbsent() const {
    std::map<int, std::string> names;
    tables.forEach("RequiredInstallationPackage",
                   [&](const Row& row) { names[row.id("a InstallationPackageID")] = row.text("b Name"); });
    std::string list;
    for (int listed = 0; const int package : absent) {
        if (constexpr int mostListed = 8; ++listed > mostListed)
            return list + " and more";
        list.append(list.empty() ? "" : ", ").append(std::to_string(package));
        if (!names[package].empty())
            list.append(" (").append(names[package]).append(")");
    }
    return list;
}

void Packages::warnOfAbsent() const {
    constexpr std::array results{"Their pipes are silent", "Their tremulants shake as a sine does",
                                 "Their pictures have stand-ins"};
    std::string line = "some packages are not there: " + listAbsent();
    for (const Use use : missed)
        line.append(". ").append(results.at(static_cast<std::size_t>(use)));
    if (!missed.empty())
        tables.warn(line);
}

} // namespace pallet::hauptwerk

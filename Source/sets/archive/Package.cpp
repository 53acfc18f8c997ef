#include "sets/archive/Package.h"

#include "base/Limits.h"
#include "base/Text.h"
#include "sets/InstalledSets.h"
#include "sets/archive/ZipArchive.h"
#include "sets/grandorgue/Definition.h"

#include <algorithm>
#include <deque>

namespace pallet {
namespace {

/// A package and then its dependencies.
class PackageFiles final : public SetFiles {
public:
    std::deque<ZipArchive> archives;
    std::string definitionFolder;

    [[nodiscard]] std::string resolve(std::string_view written) override {
        // Paths start at the package's root, but a set that was simply zipped counts from its definition.
        auto fromRoot = tidyPath(written);
        for (const auto& name : {fromRoot, tidyPath(definitionFolder + fromRoot)}) {
            if (has(name))
                return name;
            for (const auto& archive : archives)
                if (const auto found = archive.findIgnoringCase(name))
                    return *found;
        }
        return fromRoot;
    }

    [[nodiscard]] bool has(const std::string& file) const override { return holder(file) != nullptr; }

    [[nodiscard]] std::unique_ptr<ByteSource> open(const std::string& file) const override {
        const auto* archive = holder(file);
        if (archive == nullptr)
            throw Error(file, "not found in the package");
        return archive->open(file);
    }

    [[nodiscard]] std::string stamp(const std::string& file) const override {
        const auto* archive = holder(file);
        return archive != nullptr ? archive->stamp() : "missing";
    }

private:
    [[nodiscard]] const ZipArchive* holder(const std::string& file) const {
        const auto found =
            std::ranges::find_if(archives, [&](const auto& archive) { return archive.has(file); });
        return found == archives.end() ? nullptr : &*found;
    }
};

/// The index of a package, or for a plain ZIP file a list of the definitions in it.
PackageIndex indexOf(const ZipArchive& archive, const std::string& packageName, Warnings& warnings) {
    if (const auto entry = archive.findIgnoringCase("organindex.ini")) {
        const auto name = packageName + "/" + *entry;
        return readPackageIndex(
            IniFile(name, archive.open(*entry)->readAll(name, limits::definitionBytes), warnings));
    }
    PackageIndex index;
    std::ranges::copy_if(archive.names(), std::back_inserter(index.definitions),
                         [](const std::string& name) { return lowerAscii(name).ends_with(".organ"); });
    return index;
}

std::string titleOf(const fs::path& package) {
    try {
        const ZipArchive archive(package);
        Warnings ignored;
        const auto entry = archive.findIgnoringCase("organindex.ini");
        const IniFile index("", entry ? archive.open(*entry)->readAll("", limits::definitionBytes) : "",
                            ignored);
        return index.find("General") != nullptr ? index.find("General")->text("Title") : "";
    } catch (const Error&) {
        return "";
    }
}

/// A dependency's ID is a hash of its whole file, which is slow to take and lost on re-zipping. So it is
/// sought by the ID in a file's name, as packages are published, and then by title.
std::optional<fs::path> findDependency(const PackageIndex::Dependency& wanted,
                                       const std::vector<fs::path>& neighbours) {
    for (const auto& path : neighbours)
        if (!wanted.id.empty() &&
            lowerAscii(utf8(path.filename())).find(lowerAscii(wanted.id)) != std::string::npos)
            return path;
    for (const auto& path : neighbours)
        if (!wanted.title.empty() && foldName(titleOf(path)) == foldName(wanted.title))
            return path;
    return std::nullopt;
}

std::vector<fs::path> packagesBeside(const fs::path& package) {
    auto found = setsIn(fs::absolute(package).parent_path(), 0);
    std::erase_if(found, [&](const fs::path& file) {
        return lowerAscii(utf8(file.extension())) != ".orgue" || file.filename() == package.filename();
    });
    return found;
}

} // namespace

PackageIndex readPackageIndex(const IniFile& file) {
    const auto* general = file.find("General");
    if (general == nullptr)
        throw Error(file.name(), "it has no [General] section");
    PackageIndex index;
    for (int n = 1, count = general->integer("OrganCount", 0, 100, 0); n <= count; ++n) {
        const auto& organ = file.require("Organ" + threeDigits(n), *general, "OrganCount");
        if (!organ.has("Filename"))
            organ.fail("Filename", "is missing");
        index.definitions.push_back(organ.text("Filename"));
    }
    for (int n = 1, count = general->integer("DependencyCount", 0, 100, 0); n <= count; ++n) {
        const auto& dependency = file.require("Dependency" + threeDigits(n), *general, "DependencyCount");
        index.dependencies.push_back({dependency.text("PackageID"), dependency.text("Title")});
    }
    return index;
}

bool suppliesOnlySamples(const fs::path& package) {
    try {
        Warnings ignored;
        return indexOf(ZipArchive(package), "", ignored).definitions.empty();
    } catch (const Error&) {
        return false;
    }
}

void readPackage(const fs::path& path, const Reading& reading, SampleSet& set) {
    const auto packageName = utf8(path);
    const auto files = std::make_shared<PackageFiles>();
    const auto index = indexOf(files->archives.emplace_back(path), packageName, set.warnings);
    if (index.definitions.empty())
        throw Error(packageName,
                    "holds no organ definition; if it supplies samples to another package, open that one");
    if (index.definitions.size() > 1)
        set.warnings.add(packageName + ": holds " + std::to_string(index.definitions.size()) +
                         " organs, of which the first is opened; unzip it to open another");

    const auto neighbours = index.dependencies.empty() ? std::vector<fs::path>() : packagesBeside(path);
    for (const auto& dependency : index.dependencies) {
        if (const auto found = findDependency(dependency, neighbours))
            files->archives.emplace_back(*found);
        else
            set.warnings.add(packageName + ": needs the package \"" + dependency.title + "\" (" +
                             dependency.id + ") in the same folder; without it, its pipes are silent");
    }

    const auto entry = files->resolve(index.definitions.front()), name = packageName + "/" + entry;
    if (!files->has(entry))
        throw Error(name, "is named by the index, but not in the package");
    const auto shipped = readSettingsBeside(*files, entry, set.warnings);
    files->definitionFolder = entry.substr(0, entry.rfind('/') + 1);
    readDefinition({name, files->open(entry)->readAll(name, limits::definitionBytes), reading}, shipped.get(),
                   files, set);
}

} // namespace pallet

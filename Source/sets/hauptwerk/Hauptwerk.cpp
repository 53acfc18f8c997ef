#include "sets/hauptwerk/Hauptwerk.h"

#include "base/Limits.h"
#include "base/Text.h"
#include "sets/hauptwerk/Idle.h"
#include "sets/hauptwerk/Knobs.h"
#include "sets/hauptwerk/Names.h"
#include "sets/hauptwerk/Pages.h"
#include "sets/hauptwerk/Revision.h"

namespace pallet {
namespace {

[[noreturn]] void refuseArchive(const fs::path& archive) {
    throw Error(utf8(archive), "is an archive that is still packed. Unpack it, and the set's other archives, "
                               "with any RAR tool into one folder, and open that folder. That of a Hauptwerk "
                               "set then holds OrganDefinitions and OrganInstallationPackages");
}

} // namespace

bool looksLikeHauptwerk(const fs::path& path, ByteSource& bytes) {
    const std::string head = bytes.slice(0, 1024);
    return lowerAscii(utf8(path.extension())).find("_hauptwerk") != std::string::npos ||
           head.starts_with("Rar!") || hauptwerk::isArchiveName(path) ||
           (!head.starts_with("RIFF") && head.find("<Hauptwerk") != std::string::npos);
}

void refusePackedHauptwerk(const fs::path& folder, bool anyRar) {
    if (const fs::path archive = hauptwerk::findArchive(folder, anyRar); !archive.empty())
        refuseArchive(archive);
}

void readHauptwerkFile(const fs::path& path, const Reading& reading, SampleSet& set) {
    if (hauptwerk::isArchiveName(path) || openFile(path)->slice(0, 4) == "Rar!")
        refuseArchive(path);
    if (lowerAscii(utf8(path.extension())) == ".organ_hauptwerk")
        throw Error(utf8(path), "is encrypted; Pallet plays only Hauptwerk sets that are not");
    const fs::path root = hauptwerk::findRoot(path);
    auto packages = hauptwerk::findPackages(root);
    if (packages.empty())
        refusePackedHauptwerk(root, true);
    readHauptwerk(utf8(path), readFile(path, limits::definitionBytes), std::make_shared<DiskFiles>(root),
                  std::move(packages), reading, set);
}

void readHauptwerk(const std::string& name, std::string text, const std::shared_ptr<SetFiles>& files,
                   std::map<int, std::string> packages, const Reading& reading, SampleSet& set) {
    using namespace hauptwerk;
    const Tables tables(name, std::move(text), set.warnings);
    Organ& organ = set.organ;
    tables.forEach("_General", [&](const Row& row) {
        organ.name = row.text("- Identification_Name");
        organ.builder = row.text("- OrganInfo_Builder");
        organ.recordingDetails = row.text("- OrganInfo_Comments");
    });
    organ.namedAfterFile = organ.name.empty();
    if (organ.name.empty())
        organ.name = utf8(pathFromUtf8(name).stem());
    organ.voicing.swellFilter = organ.voicing.pitchTremulant = true;

    Packages installed(tables, *files, std::move(packages));
    Network network(tables);
    Keyboards keyboards(tables, network);
    const auto captions = readCaptions(tables);
    Logic logic(tables, network, captions, organ);
    Levels levels(tables, network, logic, organ);
    Chests chests(tables, network, logic, levels, installed, organ);
    Ranks ranks(tables, network, levels, chests, installed, organ);
    KeyTracer tracer(tables, network, keyboards, logic, ranks);
    const KeyWiring wiring = makeManuals(tables, keyboards, tracer, logic, organ);
    Stops stops(tables, network, keyboards, tracer, logic, ranks, organ);
    stops.addFirst(wiring);
    listKnobs(wiring, logic, organ);
    Pistons pistons(tables, network, logic, levels, organ);

    // Hosts and saved state know the parts so far by their places, so all else is added after them.
    const std::set<int> emptyCrescendos = reviseWiring(tables, network, logic, levels, pistons, stops, organ);
    const std::string unpacking =
        "; unpack the set's archives into the folder that holds " + std::string(packagesFolder);
    if (const std::string absent = installed.listAbsent(); organ.pipes.empty())
        tables.refuse(absent.empty()
                          ? "has no pipe that a key or a stop plays"
                          : "its samples are in packages that are not there: " + absent + unpacking);
    installed.insistOnPlain(organ.files);
    ranks.detune();
    chests.wind();
    levels.findSpareShoes();
    dropAbsentRanks(tables, *files, organ);
    reviseKnobs(wiring, logic, organ);
    pistons.finish();
    hideIdleParts(organ);
    noteUnplayed(tables, ranks);
    const Names names(tables, network, logic, captions);
    names.giveTo(organ, keyboards, pistons.buttons);
    orderDrawstops(tables, network, logic, organ);
    const Wired wired{network,         keyboards, logic,           levels,          names,
                      pistons.targets, captions,  chests.gauges(), emptyCrescendos, organ};
    wired.noteIdle(tables);
    if (reading.panels) {
        set.panels.open = [files](const std::string& file) { return files->open(file); };
        Images images(tables, installed, set.panels, set.warnings);
        layOutPages(tables, wired, images, set.panels);
    }
    installed.warnOfAbsent();
    tables.warnOfLeftOut();
    set.samples = files;
}

} // namespace pallet

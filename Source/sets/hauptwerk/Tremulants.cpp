#include "sets/hauptwerk/Tremulants.h"

#include "base/Limits.h"
#include "base/Numbers.h"
#include "sets/hauptwerk/WaveformFile.h"

namespace pallet::hauptwerk {
namespace {

Tremulant tremulantIn(const Row& row, int control) {
    // The unit of a rate is unknown. This gives usual ones the part of a second that a real tremulant takes.
    const auto seconds = [&](Field rate) { return std::min(3.0, 10 / row.number(rate, 1, 100, 50)); };
    const double hz = row.number("d FrequencyWhenEngagedHz", 0.5, 30, 5),
                 restingHz = row.number("e FrequencyWhenDisengagedHz", 0, 30, 0);
    return {.control = control,
            .periodSeconds = 1 / hz,
            .depth = 0,
            .startSeconds = seconds("f StartRatePercent"),
            .stopSeconds = seconds("g StopRatePercent"),
            .byPipe = true,
            .restingSpeed = restingHz > 0 ? restingHz / hz : 1};
}

} // namespace

Tremulants::Tremulants(const Tables& definition, const Network& network, Logic& switching, Packages& files,
                       Organ& built)
    : tables(definition), packages(files), organ(built), waveforms(tables, "TremulantWaveform") {
    Indexed<int> rows(tables, "Tremulant");
    tables.forEach("Tremulant", [&](const Row& row) {
        const int controlling = network.switches.find(row.id("c ControllingSwitchID"));
        rows.add(row.id("a TremulantID"), controlling != none ? countOf(organ.tremulants) : none);
        if (controlling != none) // its knob is a tremulant's, even if only recordings answer it
            organ.tremulants.push_back(tremulantIn(row, switching.when(controlling)));
        tables.insistWithin(organ.tremulants.size(), limits::enclosures, "tremulants");
    });
    tables.forEach("TremulantWaveform", [&](const Row& row) {
        const int tremulant = rows.find(row.id("c TremulantID"));
        waveforms.add(row.id("a TremulantWaveformID"), {tremulant != none ? rows[tremulant] : none,
                                                        row.id("d PitchAndFundamentalWaveformSampleID"),
                                                        row.id("e ThirdHarmonicWaveformSampleID")});
    });
    tables.forEach("TremulantWaveformPipe", [&](const Row& row) {
        if (const int waveform = waveforms.find(row.id("b TremulantWaveformID"));
            waveform != none && waveforms[waveform].tremulant != none)
            ties.emplace(
                row.id("a PipeID"),
                Shake{waveform,
                      static_cast<float>(
                          gainFromDb(row.number("c AmplitudeModDepthAdjustDecibels", -200, 40, 0))),
                      static_cast<float>(row.number("d PitchModDepthAdjustPercent", 0, 2000, 100) / 100)});
    });
    findFiles();
}

void Tremulants::findFiles() {
    std::set<int> wanted;
    for (const StatedWaveform& waveform : waveforms.items)
        wanted.insert({waveform.mainSample, waveform.upperSample});
    wanted.erase(0);
    if (!wanted.empty())
        tables.forEach("Sample", [&](const Row& row) {
            if (const int id = row.id("a SampleID"); wanted.contains(id))
                samples.try_emplace(id, row.id("b InstallationPackageID"), row.raw("c SampleFilename"));
        });
}

std::optional<Recording> Tremulants::read(int sampleId) {
    const auto sample = samples.find(sampleId);
    if (sample == samples.end() && sampleId != 0)
        tables.warn("a tremulant does without its waveform, as no sample has the ID " +
                    std::to_string(sampleId));
    const std::string file =
        sample != samples.end()
            ? packages.path(sample->second.first, sample->second.second, Packages::Use::waveform)
            : "";
    if (file.empty())
        return std::nullopt;
    try {
        const std::size_t frames = packages.files.header(file).frames;
        framesRead += frames;
        if (frames == 0 || framesRead > limits::waveformFrames)
            throw Error(file, frames == 0 ? "is empty" : "takes the waveforms past their limit");
        if (Recording recording = packages.files.read(file); recording.frames > 0)
            return recording;
    } catch (const Error& fault) {
        tables.warn(std::string("a tremulant does without its waveform ") + fault.what());
    }
    return std::nullopt;
}

int Tremulants::waveformFor(const StatedWaveform& stated) {
    const auto [entry, isNew] =
        made.try_emplace({stated.tremulant, stated.mainSample, stated.upperSample}, none);
    if (!isNew)
        return entry->second;
    const auto main = organ.waveforms.size() < limits::waveforms ? read(stated.mainSample) : std::nullopt;
    if (!main && (stated.mainSample != 0 || stated.upperSample != 0)) // one sine serves them all
        return entry->second = waveformFor({stated.tremulant, 0, 0});
    const auto upper = main ? read(stated.upperSample) : std::nullopt;
    organ.waveforms.push_back(main ? waveformOf(*main, upper ? &*upper : nullptr) : standInWaveform());
    organ.waveforms.back().tremulant = stated.tremulant;
    return entry->second = countOf(organ.waveforms) - 1;
}

std::vector<int> Tremulants::tie(Pipe& pipe, int pipeId, float levelDepth, float pitchDepth) {
    constexpr float unheard = 1e-3f;
    std::map<int, Shake> own; // a tremulant shakes a pipe once
    for (auto [tied, end] = ties.equal_range(pipeId); tied != end; ++tied)
        own.try_emplace(waveforms[tied->second.waveform].tremulant, tied->second);
    std::vector<int> tremulants;
    tremulants.reserve(own.size());
    std::size_t count = 0;
    for (const auto& [tremulant, stated] : own) {
        tremulants.push_back(tremulant);
        const Shake shake{waveformFor(waveforms[stated.waveform]), levelDepth * stated.levelDepth,
                          pitchDepth * stated.pitchDepth};
        // A bell has no wind, so only its builder's own waveform may shake it.
        if (std::max(shake.levelDepth, shake.pitchDepth) < unheard ||
            (pipe.traits.windless && organ.waveforms[shake.waveform].standIn))
            continue;
        if (count < pipe.traits.shakes.size())
            pipe.traits.shakes[count++] = shake;
        else
            tables.leaveOut("a third tremulant on one pipe");
    }
    return tremulants;
}

} // namespace pallet::hauptwerk

#include "sets/hauptwerk/Ranks.h"

#include "base/Limits.h"
#include "base/Numbers.h"
#include "base/Random.h"
#include "organ/SwitchLogic.h"

namespace pallet::hauptwerk {
namespace {

constexpr int highestNote = 1023, mostLayers = 8, mostTakes = 100;

double noteOfHz(double hz) {
    return 69 + centsFromRatio(hz / 440) / 100;
}

double soundingNote(int note, int harmonic) {
    return note + centsFromRatio(harmonic / 8.0) / 100;
}

int harmonicIn(const Row& row, Field field) {
    const int harmonic = row.integer(field, 0, 1024, 0);
    return harmonic > 0 ? harmonic : 8;
}

/// The size that a definition asks for is in no known unit, so this is Pallet's own: a freshly tuned organ's.
void stray(Pipe& pipe, Random lot, bool hasOriginalTuning) {
    constexpr double mostCents = 1.5, mostHz = 0.3;
    const double most = std::min(
                     mostCents,
                     centsFromRatio(1 + mostHz / hzFromNote(soundingNote(pipe.note, pipe.harmonic)))),
                 cents = pipe.acceptsRetuning ? lot.between(-most, most) : 0;
    pipe.correctionCents += cents;
    if (pipe.originalCents && !hasOriginalTuning)
        *pipe.originalCents += cents;
}

void suitToAttacks(ReleaseChoice& release, const Ranks::StatedSound& stated,
                   std::span<const Ranks::StatedSound* const> attacks) {
    for (std::size_t index = 0; index < std::min<std::size_t>(attacks.size(), 64); ++index) {
        const Ranks::Bounds &played = attacks[index]->attack, &wanted = stated.attack;
        const std::uint64_t bit = std::uint64_t{1} << index;
        if (played.velocity > wanted.velocity || played.choice > wanted.choice ||
            played.pauseMs < wanted.pauseMs)
            release.shunnedAfter |= bit;
        else if (stated.favouredAttack != 0 ? stated.favouredAttack == attacks[index]->id
                                            : played == wanted && wanted != Ranks::Bounds())
            release.favouredAfter |= bit;
    }
}

void readTraits(const Row& row, Ranks::Layer& layer) {
    const auto number = [&](Field field, double low, double high, double usual = 0) {
        return static_cast<float>(row.number(field, low, high, usual));
    };
    const auto share = [&](Field db) { return static_cast<float>(gainFromDb(number(db, -200, 20))); };
    layer.boxDepth = share("q AmpLvl_EnclosureModDepthAdjustDecibels");
    layer.levelDepth = share("p AmpLvl_TremulantModDepthAdjustDecibels");
    layer.pitchDepth = number("y PitchLvl_TremulantModDepthAdjustPercent", 0, 2000, 100) / 100;
    PipeTraits& traits = layer.traits;
    traits.detuner.hzAStep = number("b1 PitchLvl_IncrementingCtsCtrlSensitivityHzPerCtrlUnit", -100, 100);
    traits.brightnessDb = number("c1 HarmonicShaping_ThirdAndUpperHarmonicsLevelAdjustDecibels", -24, 12);
    traits.trebleHz = 1000 * number("i1 VoicingEQ01_TransitionFrequencyKHertz", 0, 20);
    traits.trebleDb =
        traits.trebleHz >= 20 ? number("k1 VoicingEQ01_HighFrequencyBoostDecibels", -24, 12) : 0;
    traits.balance = number("r AmpLvl_StereoBalanceAdjustPercent", -100, 100) / 100;
    traits.windless = !layer.sustains;
}

} // namespace

Ranks::Ranks(const Tables& definition, const Network& wiring, Levels& levers, Chests& windchests,
             Packages& files, Organ& built)
    : ranks(definition, "Rank"), pipes(definition, "Pipe"), tables(definition), levels(levers),
      chests(windchests), packages(files), organ(built), samples(definition, "Sample"),
      layers(definition, "Layer") {
    tables.forEach("_General", [&](const Row& row) {
        levelDb = row.number("- AudioOut_AmplitudeLevelAdjustDecibels", -120, 40, 0);
        hasOriginalTuning = row.flag("- AudioEngine_EnablePlayingAtOriginalOrganPitch");
        if (const double hz = row.number("- AudioEngine_BasePitchHz", 0, 880, 0); hz >= 220)
            baseCents = centsFromRatio(hz / 440);
    });
    tables.forEach("Sample", [&](const Row& row) {
        enum Method : std::uint8_t { byNote = 3, byFrequency = 4 };
        Sample sample{row.id("b InstallationPackageID"), row.raw("c SampleFilename")};
        const int method = row.integer("d Pitch_SpecificationMethodCode", 0, 9, 1);
        if (method == byNote)
            sample.note = soundingNote(row.integer("f Pitch_NormalMIDINoteNumber", 0, highestNote, 60),
                                       harmonicIn(row, "e Pitch_RankBasePitch64ftHarmonicNum"));
        else if (const double hz =
                     method == byFrequency ? row.number("g Pitch_ExactSamplePitch", 0, 1e5, 0) : 0;
                 hz > 0)
            sample.note = noteOfHz(hz);
        samples.add(row.id("a SampleID"), sample);
    });
    tables.forEach("Rank", [&](const Row& row) { ranks.add(row.id("a RankID"), {row.text("b Name")}); });
    readPipes(wiring);
    readLayers(wiring);
    readTakes();
}

void Ranks::readPipes(const Network& network) {
    tables.forEach("Pipe_SoundEngine01", [&](const Row& row) {
        const StatedPipe pipe{
            row.id("a PipeID"),
            ranks.find(row.id("b RankID")),
            network.switches.find(row.id("c ControllingPalletSwitchID")),
            row.integer("d NormalMIDINoteNumber", 0, highestNote, 60),
            harmonicIn(row, "f Pitch_Tempered_RankBasePitch64ftHarmonicNum"),
            row.integer("e Pitch_Tempered_BaseTuningSchemeCode", 0, 9, 1),
            row.id("r WindSupply_SourceWindCompartmentID"),
            row.number("g Pitch_Tempered_BaseTuningDeviation", -4800, 4800, 0),
            row.number("m Pitch_OriginalOrgan_PitchHz", 0, 1e5, 0),
            static_cast<float>(
                row.number("t WindSupply_MassFlowRateKilogramsPerSecAtReferencePressureDiff", 0, 10, 0)),
            row.statesAny("hijk", "RandomTuning")};
        if (pipe.rank != none)
            pipes.add(pipe.id, pipe);
    });
    tables.insistWithin(pipes.size(), limits::pipes, "pipes");
    for (int index = 0; index < pipes.size(); ++index)
        ranks[pipes[index].rank].pipes.push_back(index);
    for (StatedRank& rank : ranks.items) {
        std::ranges::stable_sort(rank.pipes, {}, [&](int pipe) { return pipes[pipe].note; });
        rank.firstNote = rank.pipes.empty() ? 0 : pipes[rank.pipes.front()].note;
        rank.places = rank.pipes.empty() ? 0 : pipes[rank.pipes.back()].note - rank.firstNote + 1;
        for (int before = none;
             const int index : rank.pipes) // noises may share a note, and then go at the end
            pipes[index].place = std::exchange(before, pipes[index].note) == pipes[index].note
                                     ? rank.places++
                                     : pipes[index].note - rank.firstNote;
    }
}

void Ranks::readLayers(const Network& network) {
    tables.forEach("Pipe_SoundEngine01_Layer", [&](const Row& row) {
        const auto lever = [&](Field field) { return network.levers.find(row.id(field)); };
        const int pipe = pipes.find(row.id("b PipeID")), index = layers.size();
        if (pipe == none || countOf(pipes[pipe].layers) == mostLayers)
            return;
        layers.add(row.id("a LayerID"),
                   {row.integer("c PipeLayerNumber", 1, mostLayers, 1),
                    lever("e Main_AttackSelCriteria_ContinuousControlID"),
                    lever("f Main_ReleaseSelCriteria_ContinuousControlID"),
                    lever("s AmpLvl_ScalingContinuousControlID"), row.flag("d Main_Sustaining"),
                    row.flag("j AmpLvl_InvertVelocitySensitivity"),
                    row.number("h AmpLvl_LevelAdjustDecibels", -200, 40, 0),
                    std::abs(row.number("i AmpLvl_VelocitySensitivityMaxAttenuationDecibels", -120, 120, 0)),
                    row.number("t PitchLvl_DetuningPercentSemitones", -4800, 4800, 0)});
        if (layers.size() == index)
            return;
        pipes[pipe].layers.push_back(index);
        readTraits(row, layers[index]);
        layers[index].traits.detuner.position = lever("a1 PitchLvl_IncrementingContinuousControlID");
        if (row.id("m1 ReverbTailTruncation_ModeCode") > 0 &&
            row.id("n1 ReverbTailTruncation_DecayLengthAsMsForMiddleCOn8FtStop") > 0)
            tables.leaveOut("the shortening of releases, which Voicing can do instead");
    });
}

void Ranks::readTakes() {
    for (const bool isAttack : {true, false})
        tables.forEach(isAttack ? "Pipe_SoundEngine01_AttackSample" : "Pipe_SoundEngine01_ReleaseSample",
                       [&](const Row& row) {
                           const auto bound = [&](Field field) { return row.ceiling(field, 127); };
                           const int layer = layers.find(row.id("b LayerID")),
                                     sample = samples.find(row.id("c SampleID"));
                           if (layer == none || sample == none)
                               return;
                           auto& takes = isAttack ? layers[layer].attacks : layers[layer].releases;
                           StatedSound& take = takes.emplace_back(StatedSound{
                               row.id("a UniqueID"),
                               sample,
                               row.integer("d LoadSampleRange_StartPositionTypeCode", 0, 9, 1),
                               row.id("e LoadSampleRange_StartPositionValue"),
                               isAttack ? row.integer("k LoopCrossfadeLengthInSrcSampleMs", 0, 3000, 0)
                                        : row.integer("n ReleaseCrossfadeLengthMs", 0, 3000, 45),
                               {bound("h AttackSelCriteria_HighestVelocity"),
                                bound("j AttackSelCriteria_HighestCtsCtrlValue"),
                                row.id("i AttackSelCriteria_MinTimeSincePrevPipeCloseMs")}});
                           if (!isAttack) {
                               take.velocity = bound("p ReleaseSelCriteria_HighestVelocity");
                               take.choice = bound("r ReleaseSelCriteria_HighestCtsCtrlValue");
                               take.noteMs =
                                   row.ceiling("q ReleaseSelCriteria_LatestKeyReleaseTimeMs", 99'999);
                               take.favouredAttack = row.id("s ReleaseSelCriteria_PreferThisRelForAttackID");
                           }
                           tables.insistWithin(takes.size(), mostTakes, "attacks or releases on one layer");
                       });
}

int Ranks::fileOf(int sample) {
    Sample& own = samples[sample];
    if (!own.file) {
        std::string path = packages.path(own.package, own.written, Packages::Use::pipe);
        own.file = path.empty() ? none : fileNumbers.try_emplace(path, countOf(organ.files)).first->second;
        if (own.file == countOf(organ.files))
            organ.files.push_back(std::move(path));
    }
    return *own.file;
}

/// The bounds on velocity and pause are the opposite ones of Pallet's, which are found from the other rows'.
void Ranks::addRecordings(Pipe& pipe, const Layer& layer) {
    enum Start : std::uint8_t { atMarker = 1, atFrame = 3 };
    std::vector<const StatedSound*> attacks;
    for (const StatedSound& take : layer.attacks) {
        AttackChoice attack{.file = fileOf(take.sample),
                            .markers = {.startFrame = static_cast<std::size_t>(
                                            take.startCode == atFrame ? take.startValue : 0),
                                        .loopCrossfadeMs = take.crossfadeMs,
                                        .percussive = !layer.sustains},
                            .highestChoice = take.attack.choice};
        for (const Bounds& own = take.attack; const StatedSound& row : layer.attacks) {
            const Bounds& other = row.attack;
            if (other.velocity < own.velocity)
                attack.lowestVelocity = std::max(attack.lowestVelocity, other.velocity + 1);
            if (other.velocity == own.velocity && other.choice == own.choice && other.pauseMs > own.pauseMs)
                attack.longestPauseMs = std::min(attack.longestPauseMs, other.pauseMs - 1);
        }
        if (attack.file == none)
            continue;
        pipe.attacks.push_back(attack);
        attacks.push_back(&take);
        if (const auto &own = samples[take.sample].note, &first = samples[attacks[0]->sample].note;
            own && first && std::abs(*own - *first) > 0.1)
            tables.leaveOut("the separate pitches of one pipe's attacks");
    }
    const int fastest =
        layer.releases.empty() ? 0 : std::ranges::max(layer.releases, {}, &StatedSound::velocity).velocity;
    for (const StatedSound& take : layer.releases) {
        ReleaseChoice release{.file = layer.sustains && take.velocity == fastest ? fileOf(take.sample) : none,
                              .longestNoteMs = take.noteMs >= 99'999 ? unlimitedMs : take.noteMs,
                              .crossfadeMs = take.crossfadeMs,
                              .highestChoice = take.choice};
        if (take.startCode != atMarker)
            release.markers.cue = take.startCode == atFrame ? take.startValue : 0;
        else
            release.markers.insideAttack =
                std::ranges::count(pipe.attacks, release.file, &AttackChoice::file) > 0;
        suitToAttacks(release, take, attacks);
        if (take.velocity != fastest)
            tables.leaveOut("the releases for keys that come up slowly");
        if (release.file != none)
            pipe.releases.push_back(release);
    }
}

void Ranks::tune(Pipe& pipe, const StatedPipe& stated, const Layer& layer, const Sample& first) const {
    enum Scheme : std::uint8_t { plusCents = 3, towardsOriginal = 4 };
    if (first.note) {
        pipe.recordedNote = static_cast<int>(std::floor(*first.note));
        pipe.recordedCents = 100 * (*first.note - *pipe.recordedNote);
    }
    const auto original = stated.originalHz > 0 ? std::optional(noteOfHz(stated.originalHz)) : first.note;
    if (original)
        pipe.originalCents = 100 * (*original - soundingNote(pipe.note, pipe.harmonic));
    pipe.acceptsRetuning = stated.scheme != towardsOriginal || stated.deviation < 100;
    const double deviation = stated.scheme == plusCents ? stated.deviation
                             : stated.scheme == towardsOriginal
                                 ? stated.deviation / 100 * pipe.originalCents.value_or(0)
                                 : 0;
    if (pipe.acceptsRetuning && !hasOriginalTuning)
        pipe.originalCents = baseCents + deviation;
    pipe.tuningCents = layer.cents;
    pipe.correctionCents = layer.cents + deviation;
}

int Ranks::makePipe(const StatedPipe& stated, const Layer& layer, int rank) {
    constexpr double loudestDb = 60;
    Pipe pipe{.rank = rank,
              .note = stated.note,
              .gain = gainFromDb(std::min(levelDb + layer.levelDb, loudestDb)),
              .harmonic = stated.harmonic,
              .traits = layer.traits};
    pipe.traits.windFlow = stated.windFlow;
    addRecordings(pipe, layer);
    if (pipe.attacks.empty())
        return none;
    (layer.reversesTouch ? pipe.loudestVelocityGain : pipe.softestVelocityGain) = gainFromDb(-layer.touchDb);
    const auto isFirst = [&](const StatedSound& take) {
        return fileOf(take.sample) == pipe.attacks.front().file;
    };
    tune(pipe, stated, layer, samples[std::ranges::find_if(layer.attacks, isFirst)->sample]);
    pipe.attackChooser = levels.anyPositionOf(layer.attackChooser);
    pipe.releaseChooser = levels.anyPositionOf(layer.releaseChooser);
    chests.place(pipe, {stated.id, stated.compartment, layer.scaling, layer.boxDepth, layer.levelDepth,
                        layer.pitchDepth});
    straying.push_back(stated.strays);
    organ.pipes.push_back(std::move(pipe));
    tables.insistWithin(organ.pipes.size(), limits::pipes, "pipes");
    return countOf(organ.pipes) - 1;
}

void Ranks::detune() {
    for (Pipe& pipe : organ.pipes)
        if (Detuner& detuner = pipe.traits.detuner; detuner.position != none) {
            const bool hasRoom = organ.followers.size() + limits::referenceDepth < limits::followers;
            if (!hasRoom)
                tables.leaveOut("some of its detuning controls, of which it has too many");
            detuner.position = hasRoom && detuner.hzAStep != 0 ? levels.positionOf(detuner.position) : none;
        }
    // The organ is in tune as it loads, wherever its sliders then stand.
    std::vector<float> positions(organ.enclosures.size() + organ.followers.size());
    for (std::size_t index = 0; index < organ.enclosures.size(); ++index)
        positions[index] = 127 * static_cast<float>(organ.enclosures[index].startPosition);
    evaluateFollowers(organ, defaultStates(organ), positions);
    for (Pipe& pipe : organ.pipes)
        if (Detuner& detuner = pipe.traits.detuner; detuner.position != none)
            detuner.rest = positions[detuner.position];
    // The lot goes by stop and key, so that the microphones of one pipe stray together.
    for (int stop = 0; stop < countOf(organ.stops); ++stop)
        for (const Stop::Reach& reach : organ.stops[stop].ranks)
            for (int step = 0; step < reach.count && organ.stops[stop].speaks(); ++step)
                if (const int index = organ.ranks[reach.rank].pipes[reach.firstPipe + step];
                    index != none && straying[index]) {
                    straying[index] = false;
                    stray(organ.pipes[index], Random(Random(stop * midiNotes + reach.firstKey + step).next()),
                          hasOriginalTuning);
                }
}

const std::vector<int>& Ranks::layersOf(int rank, int manual) {
    StatedRank& stated = ranks[rank];
    if (stated.made)
        return *stated.made;
    stated.made.emplace();
    for (int number = 1; number <= mostLayers; ++number) {
        Rank own{.name = number == 1 ? stated.name : stated.name + " layer " + std::to_string(number),
                 .manual = manual};
        for (const int pipe : stated.pipes)
            for (const int layer : pipes[pipe].layers)
                if (const int index = layers[layer].number == number
                                          ? makePipe(pipes[pipe], layers[layer], countOf(organ.ranks))
                                          : none;
                    index != none) {
                    own.pipes.resize(stated.places, none);
                    own.pipes[pipes[pipe].place] = index;
                }
        if (own.pipes.empty())
            continue;
        allPlaces += own.pipes.size();
        tables.insistWithin(allPlaces, limits::keyToPipeLinks, "places for pipes");
        stated.made->push_back(countOf(organ.ranks));
        organ.ranks.push_back(std::move(own));
    }
    return *stated.made;
}

} // namespace pallet::hauptwerk

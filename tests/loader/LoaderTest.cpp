#include "loader/Survey.h"
#include "loader/cache/CacheFolder.h"
#include "support/Test.h"

#include <thread>

namespace pallet::test {

class Loader : public PrivateFolders {
protected:
    Loader() {
        organ.addToneStop(1, 6, "Name=Flute");
        organ.addToneStop(1, 2, "Name=Fife|HarmonicNumber=32", 2000);
        path = organ.writeTo(scratch);
    }

    [[nodiscard]] std::shared_ptr<const Instrument> load(const LoadOptions& options = {}) const {
        return loadInstrument(openSampleSet(path), options);
    }

    static Signal keyStroke(const std::shared_ptr<const Instrument>& instrument) {
        Rig rig(instrument);
        rig.down(60).run(ms(400));
        rig.up(60).ringOut();
        return rig.audio[0];
    }

    TestOrgan organ;
    std::string path;
};

TEST_F(Loader, ATruncatedOrMissingSampleIsNamedAndSilencesOnlyItsPipe) {
    scratch.write("500.wav", organ.files["500.wav"].substr(0, 9000));
    fs::remove(scratch.folder / "600.wav");
    for (int pass = 0; pass < 2; ++pass) { // the second comes from the cache
        const auto instrument = load();
        EXPECT_THAT(joined(instrument->warnings),
                    AllOf(HasSubstr("500.wav: truncated"), HasSubstr("600.wav")));
        EXPECT_THAT(Rig(instrument).draw("Fife", false).down(60).down(61).down(62).down(63).sounding(),
                    ElementsAre(400, 700));
    }
}

TEST_F(Loader, AFileUsedTwiceIsHeldOnce) {
    const auto once = organ.load()->bank->memoryBytes();
    organ.addToneStop(1, 6, "PitchTuning=5");
    EXPECT_EQ(organ.load()->bank->memoryBytes(), once);
}

TEST_F(Loader, ManyFilesLoadInParallelWithProgressAndCanBeCancelled) {
    const Scratch many;
    for (int file = 0; file < 400; ++file)
        many.write(
            std::to_string(file / 50) + "/0" + std::to_string(40 + file % 50) + "-X.wav",
            WavFile{{noise(0.1, 2000, file)}, {{100 + static_cast<std::size_t>(file), 999}}, 1000}.bytes());
    std::vector<double> fractions;
    std::set<std::thread::id> threads;
    const auto watch = [&](std::string_view stage, double fraction) {
        if (stage == "Analysing pipes") {
            fractions.push_back(fraction);
            threads.insert(std::this_thread::get_id());
        }
        return fraction < 0.9 || stage != "Analysing pipes";
    };
    EXPECT_THROW(loadInstrument(openSampleSet(utf8(many.folder)), {}, watch), Cancelled);
    EXPECT_TRUE(std::ranges::is_sorted(fractions));
    EXPECT_GE(fractions.size(), 360U);
    EXPECT_GE(countOf(threads), std::min(2, coreCount()));
}

TEST_F(Loader, TheEstimateFromTheHeadersIsCloseToWhatIsUsed) {
    const SampleSet set = openSampleSet(demoPackage());
    const Survey survey = surveySounds(set.organ, *set.samples, LoadPlan(set.organ, {}));
    for (const auto& [mode, tolerance] : {std::pair(MemoryMode::full, 0.03), {MemoryMode::compact, 0.15}}) {
        const Rig rig(loadInstrument(set, {mode, 0, false}));
        const auto used = rig.console->instrument->bank->memoryBytes() + rig.console->decoderBytes;
        EXPECT_NEAR(static_cast<double>(survey.needs.wholeIn(mode)) / static_cast<double>(used), 1,
                    tolerance);
    }
}

TEST_F(Loader, ASetOverTheLimitIsRefusedBeforeDecodingAndCompactIsOffered) {
    const std::uint64_t limit = load()->bank->memoryBytes() * 3 / 4;
    const auto noDecoding = [](std::string_view stage, double /*fraction*/) {
        return stage != "Analysing pipes";
    };
    EXPECT_THAT(errorOf([&] {
                    loadInstrument(openSampleSet(path), {MemoryMode::full, limit}, noDecoding);
                }),
                AllOf(HasSubstr("in full mode"), HasSubstr("in compact"), HasSubstr("choose compact")));
    EXPECT_LT(load({MemoryMode::compact, limit})->bank->memoryBytes(), limit);
    EXPECT_THAT(errorOf([&] { loadInstrument(openSampleSet(path), {.memoryLimitBytes = 1000}); }),
                HasSubstr("leave some ranks unloaded"));
}

TEST_F(Loader, AnUnloadedRankIsSilentAndTakesNoMemory) {
    const auto instrument = load({.unloadedRanks = {"Flute"}});
    EXPECT_THAT(Rig(instrument).down(60).sounding(), ElementsAre(2000));
    EXPECT_LT(instrument->bank->memoryBytes(), load()->bank->memoryBytes() / 3);
}

TEST_F(Loader, TwoLoadsAtOnceShareOneBank) {
    std::shared_ptr<const Instrument> other;
    std::thread second([&] { other = load(); });
    const auto first = load();
    second.join();
    EXPECT_EQ(first->bank, other->bank);
}

TEST_F(Loader, TheCacheSparesTheDecodingAndSoundsTheSame) {
    for (const auto mode : {MemoryMode::full, MemoryMode::compact}) {
        const Signal first = keyStroke(load({mode}));
        const auto again =
            loadInstrument(openSampleSet(path), {mode}, [](std::string_view stage, double /*fraction*/) {
                return stage == "Reading the cache";
            });
        EXPECT_EQ(again->origin, Instrument::Origin::cache);
        EXPECT_EQ(keyStroke(again), first);
    }
    EXPECT_EQ(load({.useCache = false})->origin, Instrument::Origin::samples);
}

TEST_F(Loader, AStaleCacheIsRebuiltEvenIfSizeAndDateAreAlike) {
    keyStroke(load());
    const auto date = last_write_time(scratch.folder / "400.wav");
    std::this_thread::sleep_for(std::chrono::milliseconds(20)); // file times tick coarsely
    scratch.write("400.wav", tonePipe(1500).withBits(24).bytes());
    last_write_time(scratch.folder / "400.wav", date);
    EXPECT_THAT(Rig(load()).down(60).sounding(), ElementsAre(1500, 2000));
}

TEST_F(Loader, ADamagedCacheIsNeverTrusted) {
    const Signal wanted = keyStroke(load());
    const auto name = cache.names().at(0), sound = cache.read(name);
    for (const std::size_t at :
         {std::size_t{9}, std::size_t{40}, sound.size() / 9, sound.size() / 2, sound.size() - 1}) {
        auto flipped = sound;
        flipped[at] ^= 1;
        for (const auto& damaged : {flipped, sound.substr(0, at)}) {
            cache.write(name, damaged);
            const auto instrument = load();
            EXPECT_EQ(instrument->origin, Instrument::Origin::samples) << at;
            EXPECT_EQ(keyStroke(instrument), wanted);
        }
    }
    EXPECT_EQ(load()->origin, Instrument::Origin::cache);
}

TEST_F(Loader, AnUnwritableCacheIsSkippedWithAWarning) {
    cache.write("pallet", "a file where the folder should be");
    const auto instrument = load();
    EXPECT_THAT(joined(instrument->warnings), HasSubstr("not cached"));
    EXPECT_THAT(Rig(instrument).down(60).sounding(), ElementsAre(400, 2000));
}

#ifndef _WIN32
TEST_F(Loader, TwoProcessesMayFillTheCacheAtOnce) {
    const auto command = std::string(PALLET_COMMAND) + " analyse " + path + " > /dev/null";
    EXPECT_EQ(std::system((command + " & first=$!; " + command + " && wait $first").c_str()), 0);
    EXPECT_EQ(cache.names().size(), 1U);
    EXPECT_EQ(load()->origin, Instrument::Origin::cache);
}
#endif

TEST_F(Loader, TheCacheStaysWithinItsBoundAndDropsTheOldest) {
    const CacheFolder folder(cache.folder, 25'000);
    for (const char* location : {"a", "b", "c"}) {
        folder.extend({location}, 10'000, false)->add(fingerprint(""), {std::string(10'000, 'x')});
        std::this_thread::sleep_for(std::chrono::milliseconds(20));
    }
    EXPECT_EQ(folder.list().size(), 2U);
    EXPECT_EQ(folder.find({"a"}), nullptr);
    EXPECT_NE(folder.find({"c"}), nullptr);
    folder.clear();
    EXPECT_THAT(cache.names(), IsEmpty());
}

/// Counts the recordings that are decoded.
class CountedSamples final : public SampleSource {
public:
    explicit CountedSamples(std::shared_ptr<const SampleSource> source) : real(std::move(source)) {}
    [[nodiscard]] RecordingHeader header(const std::string& file) const override {
        return real->header(file);
    }
    [[nodiscard]] std::string stamp(const std::string& file) const override { return real->stamp(file); }
    [[nodiscard]] Recording read(const std::string& file) const override {
        ++reads;
        if (beforeRead)
            beforeRead(file);
        return real->read(file);
    }

    std::shared_ptr<const SampleSource> real;
    mutable std::atomic<int> reads = 0;
    std::function<void(const std::string& file)> beforeRead;
};

TEST_F(Loader, NeitherAnInterruptionNorAChangedSampleUndoesTheRest) {
    const auto decodedBy = [&](const Progress& progress) {
        SampleSet set = openSampleSet(path);
        const auto counter = std::make_shared<CountedSamples>(set.samples);
        set.samples = counter;
        try {
            EXPECT_EQ(keyStroke(loadInstrument(set, {}, progress)), keyStroke(organ.load()));
        } catch (const Cancelled&) {
        }
        return counter->reads.load();
    };
    const int before = decodedBy(
        [](std::string_view stage, double done) { return stage != "Analysing pipes" || done < 0.3; });
    EXPECT_GE(before, 3);
    EXPECT_EQ(before + decodedBy({}), 8);
    EXPECT_EQ(decodedBy({}), 0);
    organ.files["400.wav"] = tonePipe(1500).withBits(16).bytes();
    scratch.write("400.wav", organ.files["400.wav"]);
    EXPECT_EQ(decodedBy({}), 1);
}

TEST_F(Loader, WaysOfLoadingThatShareNoRecordKeepEachOthers) {
    const std::array<LoadOptions, 3> ways{
        {{.unloadedRanks = {"Flute"}}, {.unloadedRanks = {"Fife"}}, {.joins = JoinMethod::offset}}};
    for (const LoadOptions& way : ways)
        EXPECT_EQ(load(way)->origin, Instrument::Origin::samples);
    const std::string filled = cache.read(cache.names().at(0));
    for (const LoadOptions& way : ways)
        EXPECT_EQ(load(way)->origin, Instrument::Origin::cache);
    EXPECT_TRUE(cache.read(cache.names().at(0)) == filled);
}

TEST_F(Loader, ACacheOfWhichNothingIsNeededAnyMoreIsBegunAfresh) {
    const auto bytesAfterALoad = [&] {
        std::ignore = load();
        return file_size(cache.folder / cache.names().at(0));
    };
    const auto first = bytesAfterALoad();
    std::ignore = load({.joins = JoinMethod::offset}); // whose records grow as stale
    for (const auto& [name, bytes] : organ.files)
        last_write_time(scratch.folder / name, fs::file_time_type::clock::now() - std::chrono::hours(1));
    EXPECT_EQ(bytesAfterALoad(), first);
}

TEST_F(Loader, ADrawnStopSpeaksFirstAndAKeyThatIsHeldGetsTheOthersAsTheyCome) {
    for (int stop = 0; stop < 2; ++stop)
        organ.addToneStop(1, 2 * coreCount() + 4,
                          stop == 0 ? "DefaultToEngaged=N|Name=Late0|HarmonicNumber=16"
                                    : "DefaultToEngaged=N|Name=Late1|HarmonicNumber=24",
                          3000 + 5 * stop);
    std::shared_ptr<const Instrument> early;
    std::optional<Rig> rig;
    std::vector<bool> readyAtFirst;
    std::atomic<bool> hasPlayed = false;
    LoadWatch watch;
    watch.began = [&](const std::shared_ptr<const Instrument>& loading) {
        early = loading;
        rig.emplace(loading);
        rig->draw("Flute", false).draw("Fife", false).draw("Late1").console->preferDrawn();
    };
    watch.playable = [&] {
        EXPECT_FALSE(early->complete());
        for (const Drawstop& stop : early->organ.drawstops)
            readyAtFirst.push_back(early->isReady(stop));
        EXPECT_GT(partialDb(rig->draw("Late0").down(60).run(ms(400)), 3005), -13);
        hasPlayed = true;
    };
    // Or the other stops could overtake the drawn one, on a thread that has more of the processor.
    SampleSet set = openSampleSet(organ.writeTo(scratch));
    const auto samples = std::make_shared<CountedSamples>(set.samples);
    samples->beforeRead = [&](const std::string& file) {
        waitUntil("the drawn stop to be played", [&] { return hasPlayed || file.ends_with("05.wav"); });
    };
    set.samples = samples;
    loadInstrument(std::move(set), {}, {}, watch);
    ASSERT_EQ(readyAtFirst.size(), 4U);
    EXPECT_FALSE(readyAtFirst[2]);
    EXPECT_TRUE(readyAtFirst[3]);
    EXPECT_THAT(rig->draw("Late1", false).sounding(), ElementsAre(3000));
    rig->up(60).ringOut();
    EXPECT_EQ(rig->engine.voices(), 0);
}

TEST_F(Loader, DecodersAreMadeAsTailsSoundAndAreCounted) {
    organ.addStop(1, std::vector<std::string>(30, "400.wav"), "FirstAccessiblePipeLogicalKeyNumber=1");
    Rig rig(organ.load(MemoryMode::compact));
    EXPECT_EQ(rig.console->decoderBytes, 8 * sizeof(TailDecoder));
    for (const int velocity : {127, 0}) {
        for (int note = 36; note < 60; ++note)
            rig.down(note, 0, velocity);
        rig.run(ms(400));
    }
    EXPECT_EQ(rig.console->decoderBytes, 24 * sizeof(TailDecoder));
}

TEST(CacheFormat, TheFixtureOfThisVersionReads) {
    const auto fixture = [](int version) {
        return fs::path(PALLET_FIXTURES) / ("cache-v" + std::to_string(version) + ".bin");
    };
    const CacheFile file(fixture(cacheVersion), CacheFile::labelOf(fixture(cacheVersion)).value(),
                         SharedFile::Opening::find);
    Arena arena;
    const Sounds sounds =
        unpackSounds(file.front(file.find(fingerprint("key")).value()), 0, arena, {}).sounds;
    const Release& release = sounds.releases.at(0);
    EXPECT_FALSE(release.tail.empty());
    EXPECT_LT(differenceDb(release.read(release.frames)[0],
                           excerpt(tonePipe(200, 0.25, 16000).audio, 4800 - release.leadFrames, 12800)[0]),
              -65);
    EXPECT_TRUE(sounds.handovers.at(1).turns());
    EXPECT_NEAR(sounds.handovers.at(1).tail.decay.seconds(), 1.5, 0.05);
    EXPECT_EQ(sounds.releases.at(1).leadIn, LeadIn::Kind::opening);
    for (int older = 1; older < static_cast<int>(cacheVersion); ++older)
        EXPECT_FALSE(CacheFile::labelOf(fixture(older))); // and so it is rebuilt
}

} // namespace pallet::test

#include "loft/Loft.h"

#include "base/Scheduling.h"
#include "import/Import.h"
#include "loader/Loading.h"
#include "sets/InstalledSets.h"

namespace pallet {
namespace {

std::shared_ptr<LiveConsole> silentBuiltin() {
    SampleSet set = openSampleSet(std::string(builtinName));
    return std::make_shared<LiveConsole>(std::make_shared<Instrument>(set.location, std::move(set.organ)));
}

OrganChoice recall(const UserFiles& files, const SampleSet& set) {
    OrganChoice choice = files.organ(set.organ.former.organ, set.location);
    if (choice.console.keyboards.empty() && set.organ.manuals.size() > 1)
        choice.console.keyboards = files.preferences().keyboards;
    return choice;
}

void addToRecent(const UserFiles& files, const std::string& location) {
    files.changePreferences([&](Preferences& preferences) {
        auto& recent = preferences.recent;
        std::erase(recent, location);
        recent.insert(recent.begin(), location);
        recent.resize(std::min(recent.size(), Preferences::mostRecent));
    });
}

} // namespace

Loft::Loft(Stage& played, const UserFiles& userFiles, CombinationFiles& named, Notices& sink,
           bool alwaysSounds)
    : stage(played), files(userFiles), combinations(named), notices(sink), standsIn(alwaysSounds) {
    const std::scoped_lock lock(mutex);
    const auto console = silentBuiltin();
    seat = {console, recall(files, {console->instrument->location, console->organ}),
            rankLabels(console->organ)};
    files.preferences().shareWith(*console, seat.choice.console);
    keeper.restoreAndWatch(console, seat.choice.console);
    settle();
    worker = std::thread([this] { work(); });
}

Loft::~Loft() {
    {
        const std::scoped_lock lock(mutex);
        stopping = true;
    }
    changed.notify_all();
    worker.join();
}

void Loft::settle() {
    mutex.assertHeld();
    chosen = kept ? nullptr : seat.console.get();
    if (waitsInSilence())
        stage.hush();
    else if (stage.isHushed() || routing != seat.console->voicer.routingRevision())
        offerEngine();
    changed.notify_all();
}

void Loft::askAsPlayer(SetRequest request) {
    mutex.assertHeld();
    playersChange = true;
    loadState.ask(std::move(request));
    settle();
}

void Loft::open(const std::string& location) {
    const std::scoped_lock lock(mutex);
    askAsPlayer({.location = location, .bareSamples = false});
}

void Loft::locate(const std::string& location) {
    const std::scoped_lock lock(mutex);
    askAsPlayer(
        kept ? SetRequest{location, kept->options, kept->console, !namesASet(pathFromUtf8(kept->location))}
             : SetRequest{.location = location, .bareSamples = false});
}

void Loft::changeOptions(const LoadOptions& options) {
    const std::scoped_lock lock(mutex);
    SetRequest request =
        loadState.tooLarge() != nullptr ? *loadState.tooLarge() : SetRequest{seat.choice.location};
    request.options = options;
    askAsPlayer(std::move(request));
}

void Loft::restore(const OrganChoice& saved) {
    keeper.writeChanges();
    const std::scoped_lock lock(mutex);
    if (saved.location != seat.choice.location) {
        kept = saved;
        loadState.ask({saved.location, saved.options, saved.console});
    } else {
        kept.reset();
        seat.choice.console = saved.console;
        keeper.restoreAndWatch(seat.console, saved.console);
        if (!seat.console->instrument->complete() || saved.options != seat.choice.options)
            loadState.ask({saved.location, saved.options});
        else
            loadState.drop();
    }
    settle();
}

void Loft::cancel() {
    const std::scoped_lock lock(mutex);
    if (loadState.loading() && kept) {
        loadState.refuse(
            {Status::Phase::failed, kept->location, kept->location + ": the loading was cancelled"});
    } else { // the player goes on with what is there
        loadState.drop();
        kept.reset();
    }
    wakeIfSilent();
}

void Loft::wakeIfSilent() {
    mutex.assertHeld();
    if (seat.silent() && loadState.job() == nullptr && !waitsInSilence())
        loadState.askStandIn({seat.choice.location, seat.choice.options});
    settle();
}

void Loft::wake() {
    const std::scoped_lock lock(mutex);
    wakeIfSilent();
}

void Loft::waitUntilLoaded() {
    std::unique_lock lock(mutex);
    changed.wait(lock, [this] { return loadState.job() == nullptr; });
    stage.collect();
}

void Loft::offerEngine() {
    mutex.assertHeld();
    routing = seat.console->voicer.routingRevision();
    if (prepared && !seat.silent() && !waitsInSilence())
        stage.offer(std::make_unique<Engine>(seat.console, engineSetup));
}

void Loft::prepare(double rateHz) {
    const std::scoped_lock lock(mutex);
    engineSetup.rateHz = rateHz;
    prepared = true;
    stage.clear();
    offerEngine();
    wakeIfSilent();
}

void Loft::setLimits(int voiceLimit, int threads) {
    const std::scoped_lock lock(mutex);
    if (std::pair(voiceLimit, threads) == std::pair(engineSetup.voiceLimit, engineSetup.threads))
        return;
    engineSetup.voiceLimit = voiceLimit;
    engineSetup.threads = threads;
    offerEngine();
}

EngineSetup Loft::setup() const {
    const std::scoped_lock lock(mutex);
    return engineSetup;
}

std::shared_ptr<LiveConsole> Loft::console() const {
    const std::scoped_lock lock(mutex);
    return seat.console;
}

OrganChoice Loft::choice() const {
    const std::scoped_lock lock(mutex);
    if (kept)
        return *kept;
    OrganChoice now = seat.choice;
    now.console.capture(*seat.console);
    if (const auto* job = loadState.job(); job != nullptr && job->request.location == now.location)
        now.options = job->request.options.value_or(now.options);
    return now;
}

Loft::Status Loft::status() const {
    const std::scoped_lock lock(mutex);
    Status now = loadState.status();
    if (now.phase == Status::Phase::ready && !seat.silent() && !seat.console->instrument->complete())
        now = {Status::Phase::unfinished, seat.choice.location,
               "The loading was stopped, so some stops are silent."};
    if (now.phase != Status::Phase::tooLarge) {
        now.options = seat.choice.options;
        now.ranks = seat.ranks;
    }
    return now;
}

void Loft::work() {
    for (bool last = false; !last;) {
        std::unique_lock lock(mutex);
        changed.wait_for(lock, std::chrono::milliseconds(200),
                         [this] { return stopping || loadState.job() != nullptr; });
        last = stopping;
        const auto job = loadState.job() != nullptr ? std::optional(*loadState.job()) : std::nullopt;
        lock.unlock();
        keepHouse();
        if (job && !last)
            load(job->request, job->ticket);
    }
}

void Loft::keepHouse() {
    const auto present = console();
    stage.collect();
    combinations.serve(*present);
    keeper.writeChanges();
    if (const std::scoped_lock lock(mutex); routing != seat.console->voicer.routingRevision())
        offerEngine();
    const Pager* pager = present->instrument->bank->pager.get();
    const std::pair<const LiveConsole*, std::uint32_t> drawn(present.get(), present->registration.revision());
    if (std::exchange(preferred, drawn) != drawn &&
        (!present->instrument->complete() || (pager != nullptr && !pager->holdsAll())))
        present->preferDrawn();
    if (pager != nullptr)
        for (const auto& fault : pager->faults.lines())
            notices.add(fault);
}

void Loft::load(const SetRequest& request, std::uint64_t ticket) {
    Status failure{Status::Phase::failed, request.location};
    try {
        const auto encoding = request.options ? request.options->encoding : "";
        SampleSet set;
        runBelowNormal([&] { set = openSampleSet(request.location, {encoding, request.bareSamples, true}); });
        OrganChoice remembered = recall(files, set);
        remembered.options = request.options.value_or(remembered.options);
        if (remembered.options.encoding != encoding) // only the set's name told what is remembered of it
            set = openSampleSet(set.location, {remembered.options.encoding, true, true});
        remembered.options.unloadedRanks = presentRankLabels(set.organ, remembered.options.unloadedRanks);
        failure.options = remembered.options;
        failure.ranks = rankLabels(set.organ);
        loadSounds(std::move(set), remembered, request, ticket);
        return;
    } catch (const TooLarge& refusal) {
        failure.phase = Status::Phase::tooLarge;
        failure.message = refusal.what();
        failure.fits = refusal.fits;
    } catch (const std::exception& fault) {
        std::error_code ignored;
        const bool there = request.location == builtinName || exists(pathFromUtf8(request.location), ignored);
        failure.phase = there ? Status::Phase::failed : Status::Phase::missing;
        failure.message = there ? fault.what() : request.location + ": cannot be found";
    }
    const std::scoped_lock lock(mutex);
    if (loadState.wants(ticket)) {
        const bool lastResort = request.location == builtinName || !loadState.loading();
        loadState.fail(std::move(failure));
        lastResort ? settle() : wakeIfSilent();
    }
}

void Loft::loadSounds(SampleSet set, const OrganChoice& remembered, const SetRequest& request,
                      std::uint64_t ticket) {
    const auto progress = [&](std::string_view stageName, double fraction) {
        const std::scoped_lock lock(mutex);
        if (loadState.wants(ticket))
            loadState.advance(stageName, fraction);
        return loadState.wants(ticket) && !stopping;
    };
    std::shared_ptr<const Instrument> early, whole;
    std::atomic<bool> playable = false;
    LoadWatch watch{.playable = [&] { playable = true; }, .vacate = [&] { vacate(ticket); }};
    watch.began = [&](const std::shared_ptr<const Instrument>& loading) {
        early = loading;
        LiveConsole preview(loading);
        if (const std::scoped_lock lock(mutex); loadState.wants(ticket))
            settingsFor(*loading, remembered).restore(preview);
        preview.preferDrawn();
    };
    if (const auto present = console(); present->instrument->bank.use_count() == 1)
        watch.heldBytes = present->instrument->bank->memoryBytes();

    // A load that is over in a moment is spared the change to an organ that is not all there.
    const auto patience = std::chrono::steady_clock::now() + std::chrono::milliseconds(500);
    bool seated = false;
    runBelowNormal([&] { whole = loadInstrument(std::move(set), remembered.options, progress, watch); },
                   [&] {
                       if (playable && std::chrono::steady_clock::now() > patience &&
                           !std::exchange(seated, true))
                           welcome(early, remembered, request, ticket);
                       keepHouse();
                   });
    if (!seated)
        welcome(whole, remembered, request, ticket);
    const std::scoped_lock lock(mutex);
    if (loadState.wants(ticket)) {
        loadState.succeed();
        settle();
    }
}

void Loft::vacate(std::uint64_t ticket) {
    keeper.writeChanges();
    std::unique_lock lock(mutex);
    if (!loadState.wants(ticket))
        throw Cancelled();
    const auto leaving = seat.console->instrument->bank;
    seat.choice.console.capture(*seat.console);
    seat.console = std::make_shared<LiveConsole>(
        std::make_shared<Instrument>(seat.choice.location, seat.console->organ));
    keeper.restoreAndWatch(seat.console, seat.choice.console);
    settle();
    // An engine with nothing to play still follows the keys for the next.
    stage.offer(prepared ? std::make_unique<Engine>(seat.console, EngineSetup{engineSetup.rateHz, 1})
                         : nullptr);
    // The window and the audio thread let go in their own time, and the memory is freed here.
    for (int waits = 0; waits < 100 && leaving.use_count() > 1; ++waits) {
        if (constexpr int longestBlock = 20; waits == longestBlock)
            stage.clearIfStalled();
        lock.unlock();
        std::this_thread::sleep_for(std::chrono::milliseconds(20));
        lock.lock();
    }
    lock.unlock();
}

void Loft::welcome(const std::shared_ptr<const Instrument>& instrument, OrganChoice remembered,
                   const SetRequest& request, std::uint64_t ticket) {
    const std::string& name = instrument->organ.former.organ;
    if (instrument->location != builtinName) {
        if (request.options && !request.console &&
            *request.options != files.organ(name, instrument->location).options)
            files.changeOrgan(name, instrument->location,
                              [&](OrganChoice& organ) { organ.options = remembered.options; });
        addToRecent(files, instrument->location);
    }
    keeper.writeChanges();
    const auto arrived = std::make_shared<LiveConsole>(instrument);
    const bool untouched = !request.console && !arrived->organ.lists.empty() &&
                           remembered.console.combinations.empty() && remembered.console.bindings.empty();
    const fs::path theirs = untouched ? findGrandOrgueSettings(arrived->organ) : fs::path();
    files.preferences().shareWith(*arrived, remembered.console);
    const std::scoped_lock lock(mutex);
    if (loadState.wants(ticket)) {
        combinations.turnTo(theirs);
        install(arrived, remembered);
    }
}

ConsoleState Loft::settingsFor(const Instrument& instrument, const OrganChoice& remembered) const {
    mutex.assertHeld();
    const auto& saved = loadState.job()->request.console;
    const bool sameOrgan = instrument.location == seat.choice.location;
    ConsoleState settings = saved.value_or(sameOrgan ? seat.choice.console : remembered.console);
    if (sameOrgan && !saved)
        settings.capture(*seat.console);
    return settings;
}

void Loft::install(const std::shared_ptr<LiveConsole>& arrived, const OrganChoice& remembered) {
    mutex.assertHeld();
    const ConsoleState settings = settingsFor(*arrived->instrument, remembered);
    settings.restore(*arrived); // the engine is made for its routes
    routing = arrived->voicer.routingRevision();
    // Before the old organ is given up, as it may run out of memory.
    auto engine = prepared ? std::make_unique<Engine>(arrived, engineSetup) : nullptr;
    keeper.restoreAndWatch(arrived, settings);
    stage.offer(std::move(engine));
    seat = {
        arrived, {arrived->instrument->location, remembered.options, settings}, rankLabels(arrived->organ)};
    if (loadState.loading()) // rather than standing in
        kept.reset();
    settle();
}

} // namespace pallet

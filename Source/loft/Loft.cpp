#include "loft/Loft.h"

#include "base/Scheduling.h"
#include "import/Import.h"
#include "loader/Loading.h"
#include "sets/InstalledSets.h"

namespace pallet {
namespace {

void addToRecent(const UserFiles& files, const std::string& location) {
    files.changePreferences(
        [location](Preferences& preferences) { Preferences::putFirst(preferences.recent, location); });
}

std::shared_ptr<const std::vector<RankGroup>> sharedRankGroups(const Organ& organ) {
    return std::make_shared<std::vector<RankGroup>>(rankGroups(organ));
}

} // namespace

Loft::Loft(Stage& played, const UserFiles& userFiles, WorkKeeper& changes, CombinationFiles& named,
           Notices& sink, bool alwaysSounds)
    : stage(played), files(userFiles), keeper(changes), combinations(named), notices(sink),
      standsIn(alwaysSounds) {
    const std::scoped_lock lock(mutex);
    SampleSet set = openSampleSet(std::string(builtinName));
    const auto known = files.identify(set);
    const auto console =
        std::make_shared<LiveConsole>(std::make_shared<Instrument>(set.location, std::move(set.organ)));
    seat = {console, recall(*console, *known), known, sharedRankGroups(console->organ)};
    keeper.watch(console, known, seat.choice);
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

OrganChoice Loft::recall(const Console& console, const StoredOrgan& known) const {
    OrganChoice choice = files.organ(known);
    choice.location = known.identity.location;
    files.preferences().shareWith(console, choice.console);
    if (keeper.followsFiles()) // a project has a track for each manual
        for (const std::string& transfer : files.transfers(known).controls)
            choice.console.drawn[transfer] = true;
    return choice;
}

/// The app's session may hold work that its organ's file lacks: that file may have been damaged, or not
/// written.
void Loft::takeIn(const UserFiles::Known& known, const OrganChoice& saved) const {
    if (!keeper.followsFiles())
        files.absorb(known, saved, {}, Taking::ifNeverUsed);
    else if (saved.mirrorsOrganFile)
        files.absorb(known, saved, "The app's last session", Taking::ifEmpty);
    else
        files.absorb(known, saved, "The app's last session in an earlier Pallet", Taking::whatItLacks);
}

/// A project is as it was saved. The app has its work in the organ's file, and takes only what was drawn from
/// its session.
OrganChoice Loft::resumed(const OrganChoice& saved, OrganChoice remembered) const {
    if (!keeper.followsFiles())
        remembered.console = saved.console;
    remembered.console.drawn = saved.console.drawn;
    remembered.console.swells = saved.console.swells;
    remembered.console.places = saved.console.places;
    return remembered;
}

void Loft::parkKept() {
    mutex.assertHeld();
    if (kept && !kept->mirrorsOrganFile)
        files.park(*kept);
    kept.reset();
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
    request.byPlayer = true;
    loadState.ask(std::move(request));
    settle();
}

void Loft::open(const std::string& location) {
    const std::scoped_lock lock(mutex);
    askAsPlayer(kept && kept->location == location // as when the app is started with its last set
                    ? SetRequest{location, kept->options, kept}
                    : SetRequest{.location = location, .bareSamples = false});
}

void Loft::locate(const std::string& location) {
    const std::scoped_lock lock(mutex);
    askAsPlayer(kept ? SetRequest{location, kept->options, kept, !namesASet(pathFromUtf8(kept->location))}
                     : SetRequest{.location = location, .bareSamples = false});
}

void Loft::changeOptions(const LoadOptions& options) {
    const std::scoped_lock lock(mutex);
    // While a saved set is missing or loading, the organ at the console only stands in for it.
    const auto* job = loadState.loading() ? loadState.job() : nullptr;
    SetRequest request = loadState.tooLarge() != nullptr        ? *loadState.tooLarge()
                         : !kept                                ? SetRequest{seat.choice.location}
                         : job != nullptr && job->request.saved ? job->request
                                                                : SetRequest{kept->location, {}, kept};
    if (kept && request.saved)
        kept->options = options;
    request.options = options;
    askAsPlayer(std::move(request));
}

void Loft::restore(const OrganChoice& saved) {
    const std::scoped_lock lock(mutex);
    if (saved.location != seat.choice.location) {
        kept = saved;
        loadState.ask({saved.location, saved.options, saved});
    } else {
        kept.reset();
        const OrganChoice own = seat.known->withOwnNames(saved);
        takeIn(seat.known, own);
        const OrganChoice state =
            resumed(own, keeper.followsFiles() ? recall(*seat.console, *seat.known) : OrganChoice());
        seat.choice.console = state.console;
        keeper.watch(seat.console, seat.known, state);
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
        parkKept();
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

std::unique_ptr<Engine> Loft::makeEngine(const std::shared_ptr<LiveConsole>& played) const {
    mutex.assertHeld();
    seat.console->instrument->bank->lockLess();
    return std::make_unique<Engine>(played, engineSetup);
}

void Loft::offerEngine() {
    mutex.assertHeld();
    routing = seat.console->voicer.routingRevision();
    if (prepared && !seat.silent() && !waitsInSilence())
        stage.offer(makeEngine(seat.console));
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
    now.console.combinationFile = keeper.presentFile();
    now.settings.reset();
    now.mirrorsOrganFile = keeper.followsFiles();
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
        now.options = kept ? kept->options : seat.choice.options;
        if (!kept)
            now.ranks = seat.ranks;
    }
    return now;
}

void Loft::work() {
    for (bool last = false; !last;) {
        std::unique_lock lock(mutex);
        changed.wait_for(lock, std::chrono::milliseconds(50),
                         [this] { return stopping || loadState.job() != nullptr; });
        last = stopping;
        const auto job = loadState.job() != nullptr ? std::optional(*loadState.job()) : std::nullopt;
        lock.unlock();
        keepHouse();
        if (job && !last)
            load(job->request, job->ticket);
    }
}

void Loft::keepUp() {
    const std::scoped_lock lock(servingMutex);
    keeper.keepUp();
    combinations.serve(*console());
}

void Loft::keepHouse() {
    const auto present = console();
    stage.collect();
    keepUp();
    if (const std::scoped_lock lock(mutex); routing != seat.console->voicer.routingRevision())
        offerEngine();
    present->instrument->bank->lockMore();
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
        Arrival arrival;
        const auto read = [&] {
            set = openSampleSet(request.location, {encoding, request.bareSamples, true});
            arrival.known = files.identify(set);
        };
        runBelowNormal(read, [this] { keepHouse(); });
        arrival.remembered = files.organ(*arrival.known);
        OrganChoice& remembered = arrival.remembered;
        remembered.options = request.options.value_or(remembered.options);
        if (remembered.options.encoding != encoding) // only the set's name told what is remembered of it
            set = openSampleSet(set.location, {remembered.options.encoding, true, true});
        remembered.options.unloadedRanks = presentRankLabels(set.organ, remembered.options.unloadedRanks);
        failure.options = remembered.options;
        failure.ranks = sharedRankGroups(set.organ);
        loadSounds(std::move(set), arrival, ticket);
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

void Loft::loadSounds(SampleSet set, const Arrival& arrival, std::uint64_t ticket) {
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
            stateFor(arrival).console.restore(preview);
        preview.preferDrawn();
    };
    if (const auto present = console(); present->instrument->bank.use_count() == 1)
        watch.heldBytes = present->instrument->bank->memoryBytes();

    // A load that is over in a moment is spared the change to an organ that is not all there.
    const auto patience = std::chrono::steady_clock::now() + std::chrono::milliseconds(500);
    bool seated = false;
    runBelowNormal(
        [&] { whole = loadInstrument(std::move(set), arrival.remembered.options, progress, watch); },
        [&] {
            if (playable && std::chrono::steady_clock::now() > patience && !std::exchange(seated, true))
                welcome(early, arrival, ticket);
            keepHouse();
        });
    if (!seated)
        welcome(whole, arrival, ticket);
    const std::scoped_lock lock(mutex);
    if (loadState.wants(ticket)) {
        loadState.succeed();
        settle();
    }
}

void Loft::vacate(std::uint64_t ticket) {
    std::unique_lock lock(mutex);
    if (!loadState.wants(ticket))
        throw Cancelled();
    const auto leaving = seat.console->instrument->bank;
    seat.choice.console.capture(*seat.console);
    seat.console = std::make_shared<LiveConsole>(
        std::make_shared<Instrument>(seat.choice.location, seat.console->organ));
    keeper.moveTo(seat.console, seat.choice.console);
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

void Loft::welcome(const std::shared_ptr<const Instrument>& instrument, Arrival arrival,
                   std::uint64_t ticket) {
    std::unique_lock lock(mutex);
    if (!loadState.wants(ticket))
        return;
    const SetRequest request = loadState.job()->request;
    lock.unlock();
    keepUp();
    if (request.saved)
        takeIn(arrival.known, arrival.known->withOwnNames(*request.saved));
    const auto arrived = std::make_shared<LiveConsole>(instrument);
    const LoadOptions options = arrival.remembered.options;
    const OrganChoice own = files.organ(*arrival.known);
    arrival.remembered = recall(*arrived, *arrival.known); // a load can take minutes
    arrival.remembered.options = options;
    if (instrument->location != builtinName)
        addToRecent(files, instrument->location);
    const bool untouched = !request.saved && !arrived->organ.lists.empty() &&
                           own.console.combinations.empty() && own.console.bindings.empty();
    const fs::path theirs = untouched ? findGrandOrgueSettings(arrived->organ) : fs::path();
    lock.lock();
    if (!loadState.wants(ticket))
        return;
    if (request.byPlayer && request.options && !request.saved) {
        // The built-in organ keeps only its compass, so that it can always stand in.
        const auto workIn = [&](const LoadOptions& wanted) {
            return workOf(OrganChoice{.options = instrument->location == builtinName
                                                     ? LoadOptions{.compass = wanted.compass}
                                                     : wanted});
        };
        Change change = Change::now("How it is loaded");
        change.after = changesBetween(workIn(isSeated(*arrival.known) ? seat.choice.options : own.options),
                                      workIn(options));
        if (!change.after.empty())
            files.commit(arrival.known, std::move(change), false);
    }
    combinations.turnTo(theirs);
    install(arrived, arrival);
}

bool Loft::isSeated(const StoredOrgan& known) const {
    mutex.assertHeld();
    return known.id == seat.known->id && known.identity.location == seat.choice.location;
}

OrganChoice Loft::stateFor(const Arrival& arrival) const {
    mutex.assertHeld();
    if (const auto& saved = loadState.job()->request.saved)
        return resumed(arrival.known->withOwnNames(*saved), arrival.remembered);
    OrganChoice state = arrival.remembered;
    if (isSeated(*arrival.known)) {
        state.console = seat.choice.console;
        state.console.capture(*seat.console);
    }
    return state;
}

void Loft::install(const std::shared_ptr<LiveConsole>& arrived, const Arrival& arrival) {
    mutex.assertHeld();
    const bool isSaved = loadState.job()->request.saved.has_value();
    const OrganChoice state = stateFor(arrival);
    state.console.restore(*arrived); // the engine is made for its routes
    routing = arrived->voicer.routingRevision();
    // Before the old organ is given up, as it may run out of memory.
    auto engine = prepared ? makeEngine(arrived) : nullptr;
    if (!isSaved && isSeated(*arrival.known))
        keeper.moveTo(arrived, state.console);
    else
        keeper.watch(arrived, arrival.known, state);
    stage.offer(std::move(engine));
    seat = {arrived, state, arrival.known, sharedRankGroups(arrived->organ)};
    if (isSaved)
        kept.reset();
    else if (loadState.loading()) // rather than standing in
        parkKept();
    settle();
}

} // namespace pallet

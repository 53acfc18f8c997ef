#include "organ/Compass.h"

#include "base/Numbers.h"

namespace pallet {
namespace {

constexpr int octaveKeys = 12, furthestCopy = 2 * octaveKeys;

/// From the lowest note to the highest.
struct Notes {
    int low = 0, high = -1;

    [[nodiscard]] int count() const { return high - low + 1; }
    [[nodiscard]] bool holds(int note) const { return note >= low && note <= high; }
};

/// Pipes by the notes of their keys.
using PipesByNote = std::map<int, int>;

/// The reaches of a stop that belong together: of one rank, at one pitch.
struct Row {
    Stop::Reach reach;
    PipesByNote pipes;
};

std::vector<Row> rowsOf(const Organ& organ, const Stop& stop) {
    std::vector<Row> rows;
    const int firstNote = organ.manuals[stop.manual].firstNote;
    for (const Stop::Reach& reach : stop.ranks) {
        auto row = std::ranges::find_if(rows, [&](const Row& known) {
            return known.reach.rank == reach.rank &&
                   known.reach.firstPipe - known.reach.firstKey == reach.firstPipe - reach.firstKey;
        });
        row = row != rows.end() ? row : rows.insert(row, {reach});
        const std::vector<int>& pipes = organ.ranks[reach.rank].pipes;
        for (int step = std::max(0, -reach.firstPipe);
             step < std::min(reach.count, countOf(pipes) - reach.firstPipe); ++step)
            if (const int pipe = pipes[reach.firstPipe + step]; pipe != none)
                row->pipes[firstNote + reach.firstKey + step] = pipe;
    }
    std::erase_if(rows, [](const Row& row) { return row.pipes.empty(); });
    return rows;
}

/// Of its keyboard, or if it has none, of its stops.
Notes compassOf(const Organ& organ, int index) {
    if (const Manual& manual = organ.manuals[index]; manual.playableKeys > 0)
        return {manual.firstPlayableNote, manual.firstPlayableNote + manual.playableKeys - 1};
    Notes notes{midiNotes, -1};
    for (const Stop& stop : organ.stops)
        if (stop.manual == index && stop.speaks())
            for (const Row& row : rowsOf(organ, stop))
                notes = {std::min(notes.low, row.pipes.begin()->first),
                         std::max(notes.high, row.pipes.rbegin()->first)};
    return notes;
}

class Extender {
public:
    Extender(Organ& extended, Compass compass) : organ(extended) {
        constexpr Notes pedals{36, 67};
        const Notes keys = compass == Compass::keys88 ? Notes{21, 108} : Notes{36, 96};
        for (int index = 0; index < countOf(organ.manuals); ++index) {
            const Manual& manual = organ.manuals[index];
            const Notes own = was.emplace_back(compassOf(organ, index));
            const Notes wanted =
                manual.pedal || (manual.helper && own.count() <= pedals.count()) ? pedals : keys;
            const Notes both{std::min(own.low, wanted.low), std::max(own.high, wanted.high)};
            const bool fits = std::max(both.high + 1, manual.firstNote + manual.keys) -
                                  std::min(both.low, manual.firstNote) <=
                              Manual::mostKeys;
            is.push_back(own.count() >= octaveKeys && fits ? both : own); // a few keys play drums or noises
        }
    }

    void run() {
        std::ranges::for_each(organ.couplers, [this](Coupler& coupler) { widenCoupler(coupler); });
        for (int manual = 0; manual < countOf(organ.manuals); ++manual)
            widenManual(manual);
        for (Stop& stop : organ.stops)
            if (stop.speaks() && was[stop.manual].count() >= octaveKeys)
                extendStop(stop);
    }

private:
    /// One that ran to an end of either manual still does.
    void widenCoupler(Coupler& coupler) const {
        const Notes from = was[coupler.source], to = was[coupler.destination];
        const int first = std::max(coupler.firstNote, organ.manuals[coupler.source].firstNote);
        Notes notes{first, first + coupler.notes - 1};
        if (coupler.notes < octaveKeys && coupler.role == Coupler::Role::wiring) {
            coupler.firstNote = first;
            return;
        }
        if (notes.low <= from.low || notes.low + coupler.shift <= to.low)
            notes.low = std::min(notes.low, is[coupler.source].low);
        if (notes.high >= from.high || notes.high + coupler.shift >= to.high)
            notes.high = std::max(notes.high, is[coupler.source].high);
        coupler.firstNote = notes.low;
        coupler.notes = notes.count();
    }

    void widenManual(int index) {
        Manual& manual = organ.manuals[index];
        const Notes wanted = is[index];
        if (wanted.count() <= 0)
            return;
        const int added = std::max(0, manual.firstNote - wanted.low);
        manual.firstNote -= added;
        manual.keys = std::max(manual.keys + added, wanted.high + 1 - manual.firstNote);
        if (manual.playableKeys > 0) {
            manual.firstPlayableNote = wanted.low;
            manual.playableKeys = wanted.count();
        }
        for (Stop& stop : organ.stops)
            for (Stop::Reach& reach : stop.ranks)
                reach.firstKey += stop.manual == index ? added : 0;
    }

    void extendStop(Stop& stop) {
        const std::vector<Row> rows = rowsOf(organ, stop);
        const Notes old = was[stop.manual], wanted = is[stop.manual];
        for (const Row& row : rows) {
            const bool goesDown = row.pipes.begin()->first <= old.low,
                       goesUp = row.pipes.rbegin()->first >= old.high;
            for (int note = wanted.low; note <= wanted.high; ++note) {
                const auto hasIt = [&](const Row& each) { return each.pipes.contains(note); };
                // Old organs often lack the sharps of the lowest octave, and the highest C sharp.
                const bool isAtAnEnd =
                    (goesDown && note < old.low + octaveKeys) || (goesUp && note >= old.high - 1);
                if (isAtAnEnd && !(old.holds(note) ? std::ranges::any_of(rows, hasIt) : hasIt(row)))
                    addPipe(stop, row, note);
            }
        }
    }

    void addPipe(Stop& stop, const Row& row, int note) {
        Stop::Reach reach = row.reach;
        const int key = note - organ.manuals[stop.manual].firstNote,
                  place = reach.firstPipe + key - reach.firstKey;
        const std::vector<int>& own = organ.ranks[reach.rank].pipes;
        // A rank that serves several pitches may have the very pipe.
        const bool isBeyond = !was[stop.manual].holds(note) && place >= 0 && place < countOf(own);
        const int pipe = isBeyond && own[place] != none ? own[place] : copyFor(row.pipes, note);
        if (pipe == none)
            return;
        reach.rank = extensionOf(reach.rank);
        reach.firstKey = key;
        reach.firstPipe = countOf(organ.ranks[reach.rank].pipes);
        reach.count = 1;
        organ.ranks[reach.rank].pipes.push_back(pipe);
        Stop::Reach& last = stop.ranks.back();
        if (last.rank == reach.rank && last.firstKey + last.count == key &&
            last.firstPipe + last.count == reach.firstPipe)
            ++last.count;
        else
            stop.ranks.push_back(reach);
    }

    /// `none` where no pipe can stand in.
    int copyFor(const PipesByNote& pipes, int note) {
        const auto [nearestNote, source] = *std::ranges::min_element(
            pipes, {}, [&](const auto& each) { return std::abs(each.first - note); });
        const int semitones = note - nearestNote;
        Pipe copy = organ.pipes[source];
        if (std::abs(semitones) > furthestCopy || !copy.acceptsRetuning || organ.ranks[copy.rank].noise)
            return none;
        const auto [known, isNew] = copies.try_emplace({source, semitones}, countOf(organ.pipes));
        if (!isNew)
            return known->second;
        copy.extendedBy = semitones;
        for (const int octaves : {-2, 2, -1, 1}) // the nearest last
            if (const auto model = pipes.find(note + octaves * octaveKeys); model != pipes.end())
                copy.octaveModel = model->second;
        organ.pipes.push_back(std::move(copy));
        return known->second;
    }

    int extensionOf(int rank) {
        const auto [known, isNew] = extensions.try_emplace(rank, countOf(organ.ranks));
        if (isNew) {
            const Rank own = organ.ranks[rank];
            organ.ranks.push_back(
                {.name = own.name + ", extended", .manual = own.manual, .reed = own.reed, .extension = true});
            organ.former.ranks.push_back(organ.ranks.back().name);
        }
        return known->second;
    }

    Organ& organ;
    std::vector<Notes> was, is; // for each manual
    std::map<std::pair<int, int>, int> copies;
    std::map<int, int> extensions;
};

} // namespace

void extendCompass(Organ& organ, Compass compass) {
    if (compass != Compass::own)
        Extender(organ, compass).run();
}

} // namespace pallet

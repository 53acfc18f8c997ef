#include "organ/Compass.h"

#include "base/Numbers.h"
#include "organ/RankFamilies.h"

namespace pallet {
namespace {

constexpr int octaveKeys = 12, furthestCopy = 2 * octaveKeys;

/// From the lowest note to the highest.
struct Notes {
    int low = 0, high = -1;

    [[nodiscard]] int count() const { return high - low + 1; }
    [[nodiscard]] bool holds(int note) const { return note >= low && note <= high; }
    [[nodiscard]] Notes with(Notes more) const {
        return {std::min(low, more.low), std::max(high, more.high)};
    }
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

/// From the lowest pipe of its stops to the highest.
Notes reachOf(const Organ& organ, int manual) {
    Notes notes{midiNotes, -1};
    for (const Stop& stop : organ.stops)
        if (stop.manual == manual && stop.speaks())
            for (const Row& row : rowsOf(organ, stop))
                notes = notes.with({row.pipes.begin()->first, row.pipes.rbegin()->first});
    return notes;
}

/// For each stop, the notes of all that its knobs draw on its manual, since a builder may divide a rank.
std::vector<std::set<int>> notesUnderKnobs(const Organ& organ) {
    const auto knobs = knobsOfStops(organ);
    std::map<std::pair<int, std::set<int>>, std::set<int>> byKnobs;
    for (int index = 0; const Stop& stop : organ.stops) {
        std::set<int>& notes = byKnobs[{stop.manual, knobs[index++]}];
        for (const Row& row : stop.speaks() ? rowsOf(organ, stop) : std::vector<Row>())
            for (const auto& [note, pipe] : row.pipes)
                notes.insert(note);
    }
    std::vector<std::set<int>> all;
    all.reserve(organ.stops.size());
    for (int index = 0; const Stop& stop : organ.stops)
        all.push_back(byKnobs[{stop.manual, knobs[index++]}]);
    return all;
}

class Extender {
public:
    Extender(Organ& extended, Compass compass) : organ(extended) {
        constexpr Notes pedals{36, 67};
        const Notes keys = compass == Compass::keys88 ? Notes{21, 108} : Notes{36, 96};
        for (int index = 0; index < countOf(organ.manuals); ++index) {
            const Manual& manual = organ.manuals[index];
            const Notes reach = reachOf(organ, index),
                        keyboard{manual.firstPlayableNote,
                                 manual.firstPlayableNote + manual.playableKeys - 1};
            const Notes own = is.emplace_back(was.emplace_back(manual.playableKeys > 0 ? keyboard : reach));
            spoke.push_back({std::max(own.low, reach.low), std::min(own.high, reach.high)});
            widen(index, manual.pedal || (manual.helper && own.count() <= pedals.count()) ? pedals : keys);
        }
        // A stop may be a coupler to a rank that stands elsewhere.
        for (const Coupler& coupler : organ.couplers)
            if (const Manual& to = organ.manuals[coupler.destination]; coupler.role != Coupler::Role::added &&
                                                                       (to.helper || to.playableKeys == 0) &&
                                                                       !organ.manuals[coupler.source].helper)
                widen(coupler.destination,
                      {is[coupler.source].low + coupler.shift, is[coupler.source].high + coupler.shift});
    }

    void run() {
        std::ranges::for_each(organ.couplers, [this](Coupler& coupler) { widenCoupler(coupler); });
        for (int manual = 0; manual < countOf(organ.manuals); ++manual)
            widenManual(manual);
        for (int index = 0; const std::set<int>& notes : notesUnderKnobs(organ))
            if (Stop& stop = organ.stops[index++];
                stop.speaks() && !notes.empty() && spoke[stop.manual].count() >= octaveKeys)
                extendStop(stop, notes);
    }

private:
    void widen(int index, Notes wanted) {
        const Manual& manual = organ.manuals[index];
        const Notes both = is[index].with({std::max(wanted.low, 0), std::min(wanted.high, midiNotes - 1)});
        const bool fits =
            both.with({manual.firstNote, manual.firstNote + manual.keys - 1}).count() <= Manual::mostKeys;
        if (fits && was[index].count() >= octaveKeys) // a few keys play drums or noises
            is[index] = both;
    }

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

    /// `notes` are all under its knobs. A keyboard may be longer than its ranks, and they need not end
    /// together.
    void extendStop(Stop& stop, const std::set<int>& notes) {
        const Notes old = spoke[stop.manual], wanted = is[stop.manual];
        const Notes ends{std::max(*notes.begin(), old.low), std::min(*notes.rbegin(), old.high)};
        for (const Row& row : rowsOf(organ, stop)) {
            const bool goesDown = row.pipes.begin()->first <= old.low,
                       goesUp = row.pipes.rbegin()->first >= ends.high && ends.high > old.high - octaveKeys;
            for (int note = wanted.low; note <= wanted.high; ++note) {
                // Old organs often lack the sharps of the lowest octave, and the highest C sharp.
                const bool isGap =
                    ends.holds(note) && !notes.contains(note) && countOf(notes) >= octaveKeys &&
                    ((goesDown && note < ends.low + octaveKeys) || (goesUp && note == ends.high - 1));
                const bool isBeyond = (goesDown && note < ends.low) || (goesUp && note > ends.high);
                if (isGap || (isBeyond && !row.pipes.contains(note)))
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
        const bool isBeyond = !spoke[stop.manual].holds(note) && place >= 0 && place < countOf(own);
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
        // A short octave begins on E or B, and that key sounds a third lower.
        const int lowest = pipes.begin()->first;
        const bool mayBeShort =
            (lowest % octaveKeys == 4 || lowest % octaveKeys == 11) && pipes.contains(lowest + 1);
        const auto [nearestNote, source] =
            *std::ranges::min_element(std::next(pipes.begin(), mayBeShort ? 1 : 0), pipes.end(), {},
                                      [&](const auto& each) { return std::abs(each.first - note); });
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
    // For each manual: its keys, those of them that had pipes, and its new keys.
    std::vector<Notes> was, spoke, is;
    std::map<std::pair<int, int>, int> copies;
    std::map<int, int> extensions;
};

} // namespace

void extendCompass(Organ& organ, Compass compass) {
    if (compass != Compass::own)
        Extender(organ, compass).run();
}

} // namespace pallet

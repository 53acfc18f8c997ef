#include "console/StoreLog.h"

namespace pallet {

void StoreLog::finish(std::uint64_t ticket, Kind kind, int part,
                      std::span<const std::atomic<PistonMemory>> row) {
    Cell& cell = cells[ticket % capacity];
    cell.kind = kind;
    cell.part = part;
    for (std::size_t control = 0; control < row.size(); ++control)
        rows[ticket % capacity * controls + control] = row[control].load();
    cell.finished = ticket + 1;
}

std::optional<StoreLog::Entry> StoreLog::take() {
    const Cell& cell = cells[taken % capacity];
    const bool ready = cell.finished == taken + 1;
    Entry entry{cell.kind, cell.part};
    for (std::size_t control = 0; ready && entry.kind == Kind::store && control < controls; ++control)
        if (const PistonMemory memory = rows[taken % capacity * controls + control];
            memory != PistonMemory::leave)
            entry.stored.push_back({static_cast<int>(control), memory == PistonMemory::on});
    if (begun - taken > capacity) { // so the cell may have been written again meanwhile
        skipAll();
        return Entry{Kind::overrun};
    }
    if (!ready)
        return std::nullopt;
    ++taken;
    return entry;
}

} // namespace pallet

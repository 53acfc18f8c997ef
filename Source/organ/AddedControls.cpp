#include "organ/AddedControls.h"

#include "base/Numbers.h"

namespace pallet {
namespace {

int firstAdded(const Organ& organ) {
    return countOf(organ.controls) - organ.addedControls;
}

int firstTransfer(const Organ& organ) {
    return firstAdded(organ) + countOf(organ.manuals) * countOf(organ.manuals) * AddedCoupler::kinds;
}

std::string plainName(const Organ& organ, AddedCoupler coupler) {
    const std::string& keyboard = organ.manuals[coupler.keyboard].name;
    if (coupler.isUnisonOff())
        return keyboard + " Unison Off";
    return organ.manuals[coupler.division].name + " to " + keyboard +
           (coupler.kind == AddedCoupler::unison ? "" : std::string(" ") + coupler.face());
}

void findWiring(Organ& organ) {
    std::set<int> worked, byCouplerKnob;
    for (const Drawstop& stop : organ.drawstops) {
        const bool couples =
            stop.kind == Drawstop::Kind::coupler && stop.partOfRegistration && stop.worksWhenOn;
        for (std::set<int>* controls : {&worked, couples ? &byCouplerKnob : &worked}) {
            controls->insert(stop.control);
            controls->insert(stop.works.begin(), stop.works.end());
        }
    }
    for (Coupler& coupler : organ.couplers)
        if (!(coupler.kind == Coupler::Kind::unisonOff ? worked : byCouplerKnob).contains(coupler.control))
            coupler.role = Coupler::Role::wiring;
}

void addControl(Organ& organ, Control control) {
    organ.former.controls.push_back(control.name);
    organ.controls.push_back(std::move(control));
    ++organ.addedControls;
}

void addCoupler(Organ& organ, AddedCoupler added) {
    const Coupler::Kind kind = added.isUnisonOff()                  ? Coupler::Kind::unisonOff
                               : added.kind == AddedCoupler::bass   ? Coupler::Kind::bass
                               : added.kind == AddedCoupler::melody ? Coupler::Kind::melody
                                                                    : Coupler::Kind::normal;
    organ.couplers.push_back({.control = countOf(organ.controls),
                              .kind = kind,
                              .source = added.keyboard,
                              .destination = added.division,
                              .shift = added.semitones(),
                              .role = Coupler::Role::added});
    addControl(organ, {.name = plainName(organ, added) + " (added)",
                       .origin = Control::Origin::addedCoupler,
                       .manual = added.keyboard,
                       .defaultOn = organ.addedDrawnAtFirst.contains(countOf(organ.controls)),
                       .storedInDivisionals = organ.divisionalsStoreCoupler(added.keyboard, added.division)});
}

void addTransfers(Organ& organ, int keyboard) {
    const int first = countOf(organ.controls), others = countOf(organ.manuals) - 1;
    for (int division = 0; division <= others; ++division) {
        if (division == keyboard)
            continue;
        Control control{.name = Transfer{keyboard, division}.title(organ),
                        .origin = Control::Origin::transfer,
                        .onCancel = std::nullopt,
                        .storedInGenerals = false,
                        .storedInDivisionals = false};
        for (int other = first; other < first + others; ++other)
            if (other != countOf(organ.controls))
                control.excludes.push_back(other);
        addControl(organ, std::move(control));
    }
}

} // namespace

const char* AddedCoupler::face() const {
    constexpr std::array faces{"16'", "8'", "4'", "Bass", "Melody"};
    return isUnisonOff() ? "Unison Off" : faces.at(kind);
}

std::string Transfer::title(const Organ& organ) const {
    return organ.manuals[keyboard].name + " keyboard plays " + organ.manuals[division].name;
}

void addPlayersControls(Organ& organ) {
    findWiring(organ);
    const int manuals = countOf(organ.manuals);
    for (int keyboard = 0; keyboard < manuals; ++keyboard)
        for (int division = 0; division < manuals; ++division)
            for (int kind = 0; kind < AddedCoupler::kinds; ++kind)
                addCoupler(organ, {keyboard, division, static_cast<AddedCoupler::Kind>(kind)});
    for (int keyboard = 0; keyboard < manuals; ++keyboard)
        addTransfers(organ, keyboard);
}

int controlOf(const Organ& organ, AddedCoupler coupler) {
    const int pair = coupler.keyboard * countOf(organ.manuals) + coupler.division;
    return firstAdded(organ) + pair * AddedCoupler::kinds + coupler.kind;
}

int controlOf(const Organ& organ, Transfer transfer) {
    const auto [keyboard, division] = transfer;
    if (organ.addedControls == 0 || keyboard == division)
        return none;
    return firstTransfer(organ) + keyboard * (countOf(organ.manuals) - 1) + division -
           (division > keyboard ? 1 : 0);
}

AddedCoupler addedCouplerAt(const Organ& organ, int control) {
    const int place = control - firstAdded(organ), pair = place / AddedCoupler::kinds;
    return {pair / countOf(organ.manuals), pair % countOf(organ.manuals),
            static_cast<AddedCoupler::Kind>(place % AddedCoupler::kinds)};
}

Transfer transferAt(const Organ& organ, int control) {
    const int place = control - firstTransfer(organ), others = countOf(organ.manuals) - 1;
    const int keyboard = place / others, other = place % others;
    return {keyboard, other < keyboard ? other : other + 1};
}

std::vector<int> addedCouplers(const Organ& organ, int keyboard) {
    std::vector<int> controls;
    for (int index = firstAdded(organ); index < countOf(organ.controls); ++index)
        if (const Control& control = organ.controls[index]; control.origin == Control::Origin::addedCoupler &&
                                                            (keyboard == none || control.manual == keyboard))
            controls.push_back(index);
    return controls;
}

std::vector<int> offeredKeyboards(const Organ& organ) {
    std::vector<int> offered = offeredDivisions(organ);
    std::erase_if(offered, [&](int manual) {
        return organ.manuals[manual].helper || organ.manuals[manual].playableKeys == 0;
    });
    return offered;
}

std::vector<int> offeredDivisions(const Organ& organ) {
    std::vector<int> offered;
    for (int manual = 0; manual < countOf(organ.manuals); ++manual)
        if (!organ.manuals[manual].helper || std::ranges::any_of(organ.drawstops, [&](const Drawstop& stop) {
                return stop.speaks() && !stop.hidden && stop.manual == manual;
            }))
            offered.push_back(manual);
    return offered;
}

Drawstop drawstopOf(const Organ& organ, AddedCoupler coupler) {
    const int control = controlOf(organ, coupler);
    return {.name = plainName(organ, coupler),
            .label = organ.controls[control].name,
            .control = control,
            .manual = coupler.keyboard,
            .kind = Drawstop::Kind::coupler,
            .partOfRegistration = true};
}

} // namespace pallet

#include "ui/panels/PanelCommands.h"

#include "base/Text.h"

namespace pallet::ui {
namespace {

template <class Parameter, class Value>
void setByHand(Parameter& parameter, Value value) {
    parameter.beginChangeGesture();
    parameter = value;
    parameter.endChangeGesture();
}

} // namespace

void carryOut(const Command& command, Processor& processor) {
    const Parameters& parameters = processor.parameters;
    const Tuning tuning = parameters.performance().tuning;
    const int count = countOf(temperaments());
    if (command.kind == Command::Kind::pitch)
        setByHand(*parameters.pitch, static_cast<float>(tuning.pitchHz * ratioFromCents(command.amount)));
    else if (command.kind == Command::Kind::temperament)
        setByHand(*parameters.temperament, (tuning.temperament + command.amount + count) % count);
    else if (command.kind == Command::Kind::transpose)
        setByHand(*parameters.transpose, tuning.transpose + command.amount);
    else if (command.kind == Command::Kind::panic)
        processor.panic();
}

std::string readOut(const Command& command, const Processor& processor, const LiveConsole& console) {
    const Tuning tuning = processor.parameters.performance().tuning;
    switch (command.kind) {
    case Command::Kind::pitch:
        return formatFixed(centsFromRatio(tuning.pitchHz / Tuning().pitchHz), 1) + " cent";
    case Command::Kind::temperament: return temperaments()[tuning.temperament].name;
    case Command::Kind::transpose: return std::to_string(tuning.transpose);
    case Command::Kind::divisionalBank:
        return {static_cast<char>('A' + console.setter.divisionalBanks[command.amount])};
    case Command::Kind::fileName: return processor.loft.combinations.current();
    default: return {};
    }
}

} // namespace pallet::ui

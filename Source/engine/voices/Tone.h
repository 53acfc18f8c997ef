#pragma once

#include "engine/voices/Voice.h"
#include "organ/Scopes.h"

namespace pallet {

/// Gives a voice the filters of its pipe's voicing and traits, in place of any that it has. Fit for the audio
/// thread.
void voiceTone(Voice& voice, const PipeVoicing& voicing, const PipeTraits& traits, double pitchHz,
               double rateHz);

} // namespace pallet

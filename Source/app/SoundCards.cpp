#include "app/SoundCards.h"

#include "app/JackCards.h"

#ifdef __linux__
#include <alsa/asoundlib.h>
#endif

namespace pallet::app {
namespace {

class FreshAlsa final : public juce::AudioIODeviceType {
public:
    FreshAlsa() : AudioIODeviceType("ALSA") {}

    void scanForDevices() override {
        alsa.reset(); // first, as it takes ALSA's configuration with it
        alsa.reset(createAudioIODeviceType_ALSA());
        alsa->scanForDevices();
    }
    juce::StringArray getDeviceNames(bool inputs) const override { return alsa->getDeviceNames(inputs); }
    int getDefaultDeviceIndex(bool input) const override { return alsa->getDefaultDeviceIndex(input); }
    int getIndexOfDevice(juce::AudioIODevice* device, bool input) const override {
        return alsa->getIndexOfDevice(device, input);
    }
    bool hasSeparateInputsAndOutputs() const override { return true; }
    juce::AudioIODevice* createDevice(const juce::String& output, const juce::String& input) override {
        return alsa->createDevice(output, input);
    }

private:
    std::unique_ptr<AudioIODeviceType> alsa{createAudioIODeviceType_ALSA()};
};

} // namespace

void SoundCards::createAudioDeviceTypes(juce::OwnedArray<juce::AudioIODeviceType>& types) {
    AudioDeviceManager::createAudioDeviceTypes(types);
    for (int index = 0; index < types.size(); ++index)
        if (types[index]->getTypeName() == "ALSA")
            types.set(index, std::make_unique<FreshAlsa>());
    if (auto jack = makeJackCards())
        types.add(std::move(jack));
}

std::vector<int> SoundCards::cardNumbers() {
    std::vector<int> numbers;
#ifdef __linux__
    for (int card = -1; snd_card_next(&card) == 0 && card >= 0;)
        numbers.push_back(card);
#endif
    return numbers;
}

bool SoundCards::takeChange() {
    const auto before = std::exchange(cards, cardNumbers());
    return before != cards;
}

} // namespace pallet::app

#include "base/Error.h"
#include "sample/Decoder.h"
#include "sample/Riff.h"

#include <wavpack/wavpack.h>

#include <array>
#include <cmath>
#include <cstring>

namespace pallet {
namespace {

ByteCursor& cursorOf(void* stream) {
    return *static_cast<ByteCursor*>(stream);
}

WavpackStreamReader64* cursorReader() {
    static WavpackStreamReader64 reader{
        .read_bytes = [](void* s, void* into,
                         int32_t count) { return static_cast<int32_t>(cursorOf(s).read(into, count)); },
        .get_pos = [](void* s) { return cursorOf(s).position; },
        .set_pos_abs = [](void* s, int64_t at) { return cursorOf(s).seek(at, SEEK_SET) == at ? 0 : -1; },
        .set_pos_rel = [](void* s, int64_t by,
                          int whence) { return cursorOf(s).seek(by, whence) >= 0 ? 0 : -1; },
        .push_back_byte = [](void* s, int byte) { return cursorOf(s).seek(-1, SEEK_CUR) >= 0 ? byte : EOF; },
        .get_length = [](void* s) { return cursorOf(s).length; },
        .can_seek = [](void*) { return 1; }};
    return &reader;
}

class WavPackDecoder final : public Decoder {
public:
    WavPackDecoder(ByteSource& bytes, const std::string& name)
        : cursor{&bytes, 0, static_cast<std::int64_t>(bytes.size())} {
        std::array<char, 128> cause{};
        // The wrapper gets a context of its own, since seeking its trailer disturbs decoding.
        ByteCursor wrapperCursor = cursor;
        const auto wrapper = open(wrapperCursor, OPEN_WRAPPER, cause.data());
        context = open(cursor, OPEN_NORMALIZE, cause.data());
        if (!wrapper || !context)
            throw Error(name, std::string("damaged WavPack: ") + cause.data());

        header.rateHz = static_cast<int>(std::min(WavpackGetSampleRate(context.get()), 1U << 30));
        header.channels = WavpackGetNumChannels(context.get());
        header.bits = 8 * WavpackGetBytesPerSample(context.get());
        header.frames = static_cast<std::size_t>(std::max<int64_t>(WavpackGetNumSamples64(context.get()), 0));
        floatingPoint = (WavpackGetMode(context.get()) & MODE_FLOAT) != 0;

        WavpackSeekTrailingWrapper(wrapper.get());
        const auto* riff = WavpackGetWrapperData(wrapper.get());
        readRiff(*openBytes({riff, riff + WavpackGetWrapperBytes(wrapper.get())}), false, header);
    }

    std::size_t decode(float* interleaved, std::size_t frames) override {
        integers.resize(frames * header.channels);
        frames = WavpackUnpackSamples(context.get(), integers.data(), static_cast<uint32_t>(frames));
        if (WavpackGetNumErrors(context.get()) > 0)
            return 0;
        const float scale = std::ldexp(1.0f, 1 - header.bits);
        if (floatingPoint)
            std::memcpy(interleaved, integers.data(), integers.size() * sizeof(float));
        else
            std::ranges::transform(integers, interleaved,
                                   [scale](int32_t x) { return static_cast<float>(x) * scale; });
        return frames;
    }

private:
    using Context = std::unique_ptr<WavpackContext, WavpackContext* (*)(WavpackContext*)>;

    static Context open(ByteCursor& stream, int flags, char* cause) {
        return {WavpackOpenFileInputEx64(cursorReader(), &stream, nullptr, cause, flags, 0),
                WavpackCloseFile};
    }

    ByteCursor cursor;
    Context context{nullptr, WavpackCloseFile};
    std::vector<int32_t> integers;
    bool floatingPoint = false;
};

} // namespace

std::unique_ptr<Decoder> openWavPack(ByteSource& bytes, const std::string& name) {
    return std::make_unique<WavPackDecoder>(bytes, name);
}

} // namespace pallet

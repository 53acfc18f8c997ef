#include "base/Error.h"
#include "sample/Decoder.h"
#include "sample/Riff.h"

#include <sndfile.h>

#include <mutex>

namespace pallet {
namespace {

/// The raw format that libsndfile should read a data chunk as, or 0 for a compressed one.
int rawFormatOf(const RiffLayout& layout) {
    if (layout.formatTag == RiffLayout::floatTag)
        return layout.bytesPerSample == 4   ? SF_FORMAT_FLOAT
               : layout.bytesPerSample == 8 ? SF_FORMAT_DOUBLE
                                            : 0;
    if (layout.formatTag != RiffLayout::integerTag)
        return 0;
    switch (layout.bytesPerSample) {
    case 1: return SF_FORMAT_PCM_U8;
    case 2: return SF_FORMAT_PCM_16;
    case 3: return SF_FORMAT_PCM_24;
    case 4: return SF_FORMAT_PCM_32;
    default: return 0;
    }
}

int bitsOf(int format) {
    switch (format & SF_FORMAT_SUBMASK) {
    case SF_FORMAT_PCM_S8:
    case SF_FORMAT_PCM_U8: return 8;
    case SF_FORMAT_PCM_16: return 16;
    case SF_FORMAT_PCM_24: return 24;
    default: return 32;
    }
}

/// The RIFF chunks that `flac --keep-foreign-metadata` stores in application blocks.
std::string riffInsideFlac(ByteSource& bytes) {
    constexpr std::uint64_t applicationBlock = 2, lastBlockFlag = 0x80;
    std::string riff;
    std::uint64_t at = 4;
    for (int blocks = 0; blocks < 256 && at < bytes.size(); ++blocks) {
        const auto head = bytes.slice(at, 8);
        const auto kind = bigEndian(head, 0, 1), size = bigEndian(head, 1, 3);
        if ((kind & ~lastBlockFlag) == applicationBlock && size >= 4 && head.ends_with("riff"))
            riff += bytes.slice(at + 8, size - 4);
        at = (kind & lastBlockFlag) != 0 ? bytes.size() : at + 4 + size;
    }
    return riff;
}

class SoundFileDecoder final : public Decoder {
public:
    SoundFileDecoder(ByteSource& bytes, const std::string& name)
        : cursor{&bytes, 0, static_cast<std::int64_t>(bytes.size())} {
        SF_INFO info{};
        const bool riff = looksLikeRiff(bytes);
        if (riff)
            aimAtDataChunk(readRiff(bytes, true, header), name, info);
        open(name, info);
        header.rateHz = info.samplerate;
        header.channels = info.channels;
        header.bits = bitsOf(info.format);
        header.frames = static_cast<std::size_t>(std::max<sf_count_t>(info.frames, 0));
        if ((info.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_FLAC)
            readRiff(*openBytes(riffInsideFlac(bytes)), false, header);
        else if (!riff)
            readMarkers();
        if ((info.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_AIFF &&
            bigEndian(bytes.slice(4, 4), 0, 4) > bytes.size())
            throw Error(name, "truncated: the file is shorter than its header says");
    }

    std::size_t decode(float* interleaved, std::size_t frames) override {
        return static_cast<std::size_t>(
            sf_readf_float(file.get(), interleaved, static_cast<sf_count_t>(frames)));
    }

private:
    /// libsndfile wants a WAVE file's chunks in order and its sizes right, so it is shown the audio alone.
    void aimAtDataChunk(const RiffLayout& layout, const std::string& name, SF_INFO& info) {
        if (layout.formatTag == 0 || !layout.hasData)
            throw Error(name, std::string("truncated or damaged: it has no ") +
                                  (layout.formatTag == 0 ? "format" : "data") + " chunk");
        const auto present = cursor.bytes->size() - layout.dataOffset;
        if (layout.dataBytes > present)
            throw Error(name, "truncated: " + std::to_string(present) + " of its " +
                                  std::to_string(layout.dataBytes) + " bytes of audio are there");
        if (layout.dataBytes == 0)
            throw Error(name, "holds no audio");
        if (layout.channels == 0 || layout.rateHz == 0)
            throw Error(name, "its format chunk gives no channels or no sample rate");
        if (const int format = rawFormatOf(layout); format != 0) {
            info.format = SF_FORMAT_RAW | SF_ENDIAN_LITTLE | format;
            info.channels = layout.channels;
            info.samplerate = layout.rateHz;
            cursor.start = static_cast<std::int64_t>(layout.dataOffset);
            cursor.length = static_cast<std::int64_t>(layout.dataBytes);
        }
    }

    void open(const std::string& name, SF_INFO& info) {
        static SF_VIRTUAL_IO io{
            [](void* at) -> sf_count_t { return static_cast<ByteCursor*>(at)->length; },
            [](sf_count_t offset, int whence, void* at) -> sf_count_t {
                return static_cast<ByteCursor*>(at)->seek(offset, whence);
            },
            [](void* into, sf_count_t count, void* at) -> sf_count_t {
                return static_cast<ByteCursor*>(at)->read(into, count);
            },
            nullptr, [](void* at) -> sf_count_t { return static_cast<ByteCursor*>(at)->position; }};
        static std::mutex opening; // libsndfile keeps the cause of a failed open in a global
        const std::scoped_lock lock(opening);
        file.reset(sf_open_virtual(&io, SFM_READ, &info, &cursor));
        if (!file)
            throw Error(name, sf_error(nullptr) == SF_ERR_UNRECOGNISED_FORMAT
                                  ? "not an audio file (WAV, WavPack, AIFF or FLAC)"
                                  : std::string("cannot be decoded: ") + sf_strerror(nullptr));
    }

    /// AIFF's markers. Its loop ends are markers too, so only one at or after them is taken for the cue.
    void readMarkers() {
        std::size_t loopsEnd = 0;
        if (SF_INSTRUMENT sampler{};
            sf_command(file.get(), SFC_GET_INSTRUMENT, &sampler, sizeof sampler) == SF_TRUE) {
            if (sampler.basenote > 0)
                header.note = sampler.basenote - sampler.detune / 100.0;
            for (const auto& loop : std::span(sampler.loops).first(std::clamp(sampler.loop_count, 0, 16)))
                if (loop.mode != SF_LOOP_NONE && loop.end > 0) {
                    header.loops.push_back({loop.start, loop.end - 1});
                    loopsEnd = std::max<std::size_t>(loopsEnd, loop.end);
                }
        }
        const auto cues = std::make_unique<SF_CUES>();
        if (sf_command(file.get(), SFC_GET_CUE, cues.get(), sizeof(SF_CUES)) == SF_TRUE)
            for (const auto& cue : std::span(cues->cue_points).first(std::min(cues->cue_count, 100U)))
                if (cue.sample_offset >= loopsEnd)
                    header.cue = std::max<std::size_t>(header.cue.value_or(0), cue.sample_offset);
    }

    ByteCursor cursor;
    std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> file{nullptr, sf_close};
};

} // namespace

std::unique_ptr<Decoder> openSoundFile(ByteSource& bytes, const std::string& name) {
    return std::make_unique<SoundFileDecoder>(bytes, name);
}

} // namespace pallet

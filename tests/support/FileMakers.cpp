#include "support/FileMakers.h"

#include "base/Error.h"
#include "sets/archive/ZipArchive.h"

#include <wavpack/wavpack.h>
#include <zip.h>
#include <zlib.h>

#include <bit>
#include <fstream>
#include <random>

namespace pallet::test {
namespace {

std::int32_t quantised(float value, int bits) {
    const double fullScale = std::ldexp(1.0, bits - 1);
    return static_cast<std::int32_t>(std::clamp(std::round(value * fullScale), -fullScale, fullScale - 1));
}

} // namespace

Scratch::Scratch()
    : folder(fs::temp_directory_path() / ("pallet-test-" + std::to_string(std::random_device{}()))) {
    create_directories(folder);
}

Scratch::~Scratch() {
    std::error_code ignored;
    remove_all(folder, ignored);
}

std::string Scratch::write(const std::string& name, std::string_view bytes) const {
    const fs::path file = folder / pathFromUtf8(name);
    create_directories(file.parent_path());
    std::ofstream(file, std::ios::binary) << bytes;
    return path(name);
}

std::string Scratch::read(const std::string& name) const {
    return readFile(folder / pathFromUtf8(name), SIZE_MAX);
}

std::vector<std::string> Scratch::names() const {
    std::vector<std::string> found;
    for (const auto& entry : fs::recursive_directory_iterator(folder))
        if (entry.is_regular_file())
            found.push_back(portableUtf8(relative(entry.path(), folder)));
    std::ranges::sort(found);
    return found;
}

std::string little(std::uint64_t value, int bytes) {
    std::string text;
    for (int index = 0; index < bytes; ++index, value >>= 8)
        text += static_cast<char>(value);
    return text;
}

std::string big(std::uint64_t value, int bytes) {
    const auto text = little(value, bytes);
    return {text.rbegin(), text.rend()};
}

std::string chunk(std::string_view name, const std::string& body, bool padded) {
    return std::string(name) + little(body.size(), 4) + body +
           std::string(padded ? body.size() % 2 : 0, '\0');
}

std::string riff(const std::string& chunks) {
    return chunk("RIFF", "WAVE" + chunks, false);
}

WavFile WavFile::of(const Recording& recording) {
    return {recording.audio,  recording.loops, recording.cue,       recording.note.value_or(0),
            recording.rateHz, recording.bits,  recording.bits == 32};
}

WavFile WavFile::withBits(int depth) const {
    WavFile file = *this;
    file.bits = depth;
    file.floating = false;
    return file;
}

WavFile WavFile::part(std::size_t first, std::size_t end) const {
    WavFile file = *this;
    file.audio = excerpt(audio, static_cast<std::ptrdiff_t>(first),
                         static_cast<std::ptrdiff_t>(std::min(end, audio[0].size())));
    file.cue.reset();
    std::erase_if(file.loops, [&](const Loop& loop) { return first > 0 || loop.end >= end; });
    return file;
}

std::string WavFile::formatChunk() const {
    const std::size_t frameBytes = audio.size() * bits / 8, tag = floating ? 3 : 1;
    auto body = little(extensible ? 0xfffe : tag, 2) + little(audio.size(), 2) + little(rateHz, 4) +
                little(rateHz * frameBytes, 4) + little(frameBytes, 2) + little(bits, 2);
    if (extensible)
        body += little(22, 2) + little(bits, 2) + little(0, 4) + little(tag, 4) + little(0x00100000, 4) +
                big(0x800000aa00389b71, 8);
    return chunk("fmt ", body);
}

std::string WavFile::samples() const {
    std::string data;
    for (std::size_t frame = 0; frame < audio[0].size(); ++frame)
        for (const auto& channel : audio)
            data += little(floating ? std::bit_cast<std::uint32_t>(channel[frame])
                                    : quantised(channel[frame], bits) + (bits == 8 ? 128 : 0),
                           bits / 8);
    return data;
}

std::string WavFile::markerChunks() const {
    const double whole = std::floor(note);
    auto sampler = little(0, 12) + little(static_cast<std::uint64_t>(whole), 4) +
                   little(static_cast<std::uint64_t>((note - whole) * 0x1p32), 4) + little(0, 8) +
                   little(loops.size(), 8);
    for (const Loop& loop : loops)
        sampler += little(0, 8) + little(loop.start, 4) + little(loop.end, 4) + little(0, 8);
    return (note > 0 || !loops.empty() ? chunk("smpl", sampler) : "") +
           (cue ? chunk("cue ", little(1, 4) + little(1, 8) + "data" + little(0, 8) + little(*cue, 4)) : "");
}

std::string WavFile::packed(bool markersLast) const {
    std::string file;
    const auto append = [](void* target, void* bytes, std::int32_t count) {
        static_cast<std::string*>(target)->append(static_cast<char*>(bytes), count);
        return 1;
    };
    const std::unique_ptr<WavpackContext, decltype(&WavpackCloseFile)> packer(
        WavpackOpenFileOutput(append, &file, nullptr), WavpackCloseFile);
    WavpackConfig config{.bits_per_sample = bits,
                         .bytes_per_sample = bits / 8,
                         .num_channels = countOf(audio),
                         .sample_rate = rateHz,
                         .channel_mask = audio.size() == 2 ? 3 : 4};
    const std::size_t frames = audio[0].size();
    WavpackSetConfiguration64(packer.get(), &config, static_cast<std::int64_t>(frames), nullptr);
    auto header = riff(formatChunk() + (markersLast ? "" : markerChunks())) + "data" +
                  little(frames * audio.size() * bits / 8, 4);
    WavpackAddWrapper(packer.get(), header.data(), static_cast<std::uint32_t>(header.size()));
    WavpackPackInit(packer.get());
    std::vector<std::int32_t> interleaved;
    for (std::size_t frame = 0; frame < frames; ++frame)
        for (const auto& channel : audio)
            interleaved.push_back(quantised(channel[frame], bits));
    WavpackPackSamples(packer.get(), interleaved.data(), static_cast<std::uint32_t>(frames));
    WavpackFlushSamples(packer.get());
    if (auto trailer = markerChunks(); markersLast) {
        WavpackAddWrapper(packer.get(), trailer.data(), static_cast<std::uint32_t>(trailer.size()));
        WavpackFlushSamples(packer.get());
    }
    return file;
}

WavFile tonePipe(double hz, double amplitude, int rateHz) {
    const std::size_t tenth = rateHz / 10, cue = 3 * tenth;
    Signal signal = sine(hz, amplitude, 8 * tenth, rateHz);
    for (std::size_t i = cue; i < signal.size(); ++i)
        signal[i] *= static_cast<float>(
            gainFromDb(-80 * std::pow(static_cast<double>(i - cue) / static_cast<double>(5 * tenth), 2)));
    return {{signal}, {{tenth, cue - 1}}, cue, 69 + centsFromRatio(hz / 440) / 100, rateHz};
}

std::string bmpFile(int width, int height, int bits,
                    const std::function<std::uint32_t(int x, int y)>& colourAt) {
    const int greys = bits <= 8 ? 1 << bits : 0;
    std::string palette, rows;
    for (int grey = 0; grey < greys; ++grey)
        palette += little(std::uint64_t{0x010101} * (grey * 255 / (greys - 1)), 4);
    for (int y = height; y-- > 0;) {
        std::string row(roundUp(static_cast<std::size_t>(width) * bits, 32) / 8, '\0');
        for (int x = 0; x < width; ++x)
            if (char* at = &row[x * bits / 8]; greys > 0)
                *at = static_cast<char>(*at | colourAt(x, y) << (8 - bits - x * bits % 8));
            else
                little(colourAt(x, y), bits / 8).copy(at, bits / 8);
        rows += row;
    }
    const std::size_t start = 54 + palette.size();
    return "BM" + little(start + rows.size(), 4) + little(0, 4) + little(start, 4) + little(40, 4) +
           little(width, 4) + little(height, 4) + little(1, 2) + little(bits, 2) + std::string(24, '\0') +
           palette + rows;
}

std::string zipped(const std::map<std::string, std::string>& entries, bool deflate) {
    const Scratch scratch;
    zip_t* archive = zip_open(scratch.path("zip").c_str(), ZIP_CREATE, nullptr);
    for (const auto& [name, bytes] : entries) {
        const auto index =
            zip_file_add(archive, name.c_str(), zip_source_buffer(archive, bytes.data(), bytes.size(), 0), 0);
        zip_set_file_compression(archive, index, deflate ? ZIP_CM_DEFLATE : ZIP_CM_STORE, 1);
    }
    zip_close(archive);
    return scratch.read("zip");
}

std::string gzipped(const std::string& bytes) {
    const Scratch scratch;
    gzFile file = gzopen(scratch.path("gz").c_str(), "wb1");
    gzwrite(file, bytes.data(), static_cast<unsigned>(bytes.size()));
    gzclose(file);
    return scratch.read("gz");
}

std::string midiTrack(const std::string& events) {
    return "MTrk" + big(events.size() + 4, 4) + events + big(0xff2f00, 4);
}

std::string midiFile(const std::vector<std::string>& tracks, int division) {
    auto file =
        "MThd" + big(6, 4) + big(tracks.size() > 1 ? 1 : 0, 2) + big(tracks.size(), 2) + big(division, 2);
    for (const auto& track : tracks)
        file += midiTrack(track);
    return file;
}

std::string midiSong(const std::vector<std::pair<std::size_t, MidiMessage>>& events) {
    std::string track;
    std::size_t last = 0;
    for (const auto& [frame, message] : events) {
        const std::size_t delta = frame - std::exchange(last, frame);
        for (int shift = 21; shift >= 0; shift -= 7)
            track += static_cast<char>((delta >> shift & 127) | (shift > 0 ? 128 : 0));
        track += little(message.status | message.number << 8 | message.value << 16,
                        message.type() == MidiMessage::program ? 2 : 3);
    }
    return midiFile({track}, rate / 2);
}

std::string demoPackage() {
    if (const char* named = std::getenv("PALLET_DEMO_PACKAGE"))
        return named;
    std::error_code ignored;
    for (const auto& entry : fs::directory_iterator("/usr/share/GrandOrgue/packages", ignored))
        if (utf8(entry.path().filename()).starts_with("demo"))
            return utf8(entry.path());
    throw Error("the demo set is needed: install grandorgue-demo, or set PALLET_DEMO_PACKAGE");
}

std::map<std::string, std::string> demoPipes() {
    const ZipArchive package(demoPackage());
    std::map<std::string, std::string> pipes;
    for (const auto& name : package.names()) {
        if (!name.ends_with(".wav"))
            continue;
        const auto entry = package.open(name);
        if (const auto header = readRecordingHeader(*entry, name);
            header.note && !header.loops.empty() && header.cue)
            pipes[name] = entry->readAll(name, SIZE_MAX);
    }
    return pipes;
}

} // namespace pallet::test

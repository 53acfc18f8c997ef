#include "panel/Jpeg.h"

#include <csetjmp>
#include <cstdio> // which jpeglib.h expects
#include <utility>

#include <jpeglib.h>

#include <jerror.h>

namespace pallet {
namespace {

class JpegReader {
public:
    JpegReader() {
        state.err = jpeg_std_error(&errors);
        state.client_data = &onFault;
        errors.error_exit = giveUp;
        errors.emit_message = weighWarning;
    }
    ~JpegReader() { jpeg_destroy_decompress(&state); }
    JpegReader(const JpegReader&) = delete;
    JpegReader& operator=(const JpegReader&) = delete;

    bool readHeader(std::string_view bytes) {
        return attempt([&] {
            jpeg_create_decompress(&state);
            jpeg_mem_src(&state, reinterpret_cast<const unsigned char*>(bytes.data()),
                         static_cast<unsigned long>(bytes.size()));
            jpeg_read_header(&state, TRUE);
        });
    }

    /// libjpeg gives up by a jump, which would skip any destructor in `steps`.
    template <class Steps>
    bool attempt(const Steps& steps) {
        if (setjmp(onFault) != 0)
            return false;
        steps();
        return true;
    }

    jpeg_decompress_struct state{};

private:
    static void giveUp(j_common_ptr common) {
        std::longjmp(*static_cast<std::jmp_buf*>(common->client_data), 1);
    }

    /// Most are of quirks that leave the picture whole. Only in a plain file can a missing end mark be told
    /// from missing data.
    static void weighWarning(j_common_ptr common, int /*level*/) {
        const auto& reading = *reinterpret_cast<j_decompress_ptr>(common);
        const bool plain = reading.progressive_mode == FALSE && reading.arith_code == FALSE;
        if (const int code = common->err->msg_code;
            code == JWRN_HIT_MARKER || (code == JWRN_JPEG_EOF && !plain))
            giveUp(common);
    }

    jpeg_error_mgr errors{};
    std::jmp_buf onFault{};
};

} // namespace

std::optional<std::pair<int, int>> measureJpeg(std::string_view start) {
    JpegReader reader;
    if (!reader.readHeader(start))
        return std::nullopt;
    return std::pair(static_cast<int>(reader.state.image_width), static_cast<int>(reader.state.image_height));
}

std::vector<std::uint8_t> decodeJpeg(std::string_view file) {
    JpegReader reader;
    if (!reader.readHeader(file))
        return {};
    jpeg_decompress_struct& state = reader.state;
    const bool inks = state.out_color_space == JCS_CMYK;
    state.out_color_space = inks ? JCS_CMYK : JCS_EXT_RGBA;
    const std::size_t rowBytes = std::size_t{4} * state.image_width;
    std::vector<std::uint8_t> pixels(rowBytes * state.image_height);
    const auto readRows = [&] {
        jpeg_start_decompress(&state);
        while (state.output_scanline < state.output_height) {
            JSAMPROW row = &pixels[rowBytes * state.output_scanline];
            jpeg_read_scanlines(&state, &row, 1);
        }
    };
    if (!reader.attempt(readRows))
        return {};
    // As Adobe writes them, such files store how little there is of each ink.
    for (std::size_t at = 0; inks && at < pixels.size(); at += 4) {
        const int light = std::exchange(pixels[at + 3], 255);
        for (std::size_t colour = at; colour < at + 3; ++colour)
            pixels[colour] = static_cast<std::uint8_t>((pixels[colour] * light + 127) / 255);
    }
    return pixels;
}

} // namespace pallet

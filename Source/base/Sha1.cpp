#include "base/Sha1.h"

#include "base/Bytes.h"

#include <bit>
#include <string>

namespace pallet {

std::array<std::uint8_t, 20> sha1(std::string_view bytes) {
    std::string padded = std::string(bytes) + '\x80';
    padded.resize((padded.size() + 8 + 63) / 64 * 64);
    for (std::size_t place = 0; place < 8; ++place)
        padded[padded.size() - 1 - place] = static_cast<char>(std::uint64_t{bytes.size()} * 8 >> 8 * place);
    std::array<std::uint32_t, 5> state{0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0xc3d2e1f0};
    for (std::size_t block = 0; block < padded.size(); block += 64) {
        std::array<std::uint32_t, 80> words{};
        auto v = state;
        for (std::size_t t = 0; t < words.size(); ++t) {
            words[t] = t < 16 ? static_cast<std::uint32_t>(bigEndian(padded, block + 4 * t, 4))
                              : std::rotl(words[t - 3] ^ words[t - 8] ^ words[t - 14] ^ words[t - 16], 1);
            const std::array<std::uint32_t, 4> mixed{
                ((v[1] & v[2]) | (~v[1] & v[3])) + 0x5a827999, (v[1] ^ v[2] ^ v[3]) + 0x6ed9eba1,
                ((v[1] & v[2]) | (v[3] & (v[1] | v[2]))) + 0x8f1bbcdc, (v[1] ^ v[2] ^ v[3]) + 0xca62c1d6};
            v = {std::rotl(v[0], 5) + mixed[t / 20] + v[4] + words[t], v[0], std::rotl(v[1], 30), v[2], v[3]};
        }
        for (std::size_t word = 0; word < state.size(); ++word)
            state[word] += v[word];
    }
    std::array<std::uint8_t, 20> digest{};
    for (std::size_t place = 0; place < digest.size(); ++place)
        digest[place] = static_cast<std::uint8_t>(state[place / 4] >> (24 - 8 * (place % 4)));
    return digest;
}

} // namespace pallet

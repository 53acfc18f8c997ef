#include "reverb/Convolver.h"

#include <algorithm>

namespace pallet {
namespace {

constexpr std::size_t historyFrames = 16384, middleFrames = 512;

} // namespace

Convolver::Convolver(std::span<const std::vector<float>> response) : responseFrames(response.front().size()) {
    if (response.size() == 4)
        paths = {{0, 0, 0}, {0, 1, 1}, {1, 0, 2}, {1, 1, 3}};
    else
        paths = {{0, 0, 0}, {1, 1, response.size() - 1}};
    for (const auto& channel : response)
        std::copy_n(channel.begin(), std::min(responseFrames, tickFrames), heads.emplace_back().begin());
    history.fill(AlignedVector<float>(2 * historyFrames));
    addTier(response, tickFrames, tickFrames, 2 * middleFrames);
    addTier(response, middleFrames, 2 * middleFrames, 2 * longestFrames);
    addTier(response, longestFrames, 2 * longestFrames, responseFrames);
}

void Convolver::addTier(std::span<const std::vector<float>> response, std::size_t frames, std::size_t first,
                        std::size_t end) {
    end = std::min(end, responseFrames);
    if (end <= first)
        return;
    const std::size_t points = 2 * frames;
    Tier tier{frames, (end - first + frames - 1) / frames, RealFft(points)};
    for (const auto& channel : response) {
        auto& spectra = tier.responses.emplace_back(tier.partitions * points);
        for (std::size_t at = 0; at < end - first; ++at)
            spectra[at / frames * points + at % frames] = channel[first + at] / static_cast<float>(points);
        for (std::size_t partition = 0; partition < tier.partitions; ++partition)
            tier.fft.forward(&spectra[partition * points]);
    }
    tier.inputs.fill(AlignedVector<float>(tier.partitions * points));
    tier.sums.fill(AlignedVector<float>(points));
    tier.heard = tier.sums;
    schedule(tier);
    tiers.push_back(std::move(tier));
}

/// Deals one period's tasks out to its ticks, by what they cost.
void Convolver::schedule(Tier& tier) const {
    constexpr std::size_t transformCost = 3; // in multiplications
    for (std::uint32_t side = 0; side < sides; ++side)
        tier.tasks.push_back({Task::Kind::transform, side});
    for (std::uint32_t partition = 0; partition < tier.partitions; ++partition)
        for (std::uint32_t path = 0; path < paths.size(); ++path)
            tier.tasks.push_back({Task::Kind::multiply, path, partition});
    for (std::uint32_t side = 0; side < sides; ++side)
        tier.tasks.push_back({Task::Kind::transformBack, side});
    const std::size_t ticks = tier.frames / tickFrames,
                      whole = 2 * sides * transformCost + tier.partitions * paths.size();
    for (std::size_t index = 0, spent = 0; index < tier.tasks.size(); ++index) {
        const std::size_t cost = tier.tasks[index].kind == Task::Kind::multiply ? 1 : transformCost;
        tier.firstTasks.resize((2 * spent + cost) * ticks / (2 * whole) + 1, index);
        spent += cost;
    }
    tier.firstTasks.resize(ticks + 1, tier.tasks.size());
}

/// Overlap-save, on the two lengths of input that were whole when this period began.
void Convolver::work(Tier& tier, Task task) {
    const std::size_t points = 2 * tier.frames, period = now / tier.frames;
    const auto input = [&](std::size_t side) {
        return &tier.inputs[side][(period + tier.partitions - task.partition) % tier.partitions * points];
    };
    if (task.kind == Task::Kind::transform) {
        std::copy_n(&history[task.index][(period * tier.frames - points) % historyFrames], points,
                    input(task.index));
        tier.fft.forward(input(task.index));
    } else if (task.kind == Task::Kind::multiply) {
        const Path& path = paths[task.index];
        const float* spectrum = &tier.responses[path.channel][task.partition * points];
        if (task.partition == 0 && task.index < sides) // the first to reach that side
            tier.fft.multiply(input(path.from), spectrum, tier.sums[path.to].data());
        else
            tier.fft.multiplyAdd(input(path.from), spectrum, tier.sums[path.to].data());
    } else {
        tier.fft.inverse(tier.sums[task.index].data());
    }
}

void Convolver::tick() {
    for (Tier& tier : tiers) {
        const std::size_t step = now % tier.frames / tickFrames;
        const bool spread = tier.frames > tickFrames;
        if (spread && step == 0)
            tier.heard.swap(tier.sums);
        for (std::size_t index = tier.firstTasks[step]; index < tier.firstTasks[step + 1]; ++index)
            work(tier, tier.tasks[index]);
        if (!spread)
            tier.heard.swap(tier.sums);
    }
}

void Convolver::process(StereoOut signal, std::size_t frames) {
    for (std::size_t done = 0, count = 0; done < frames; done += count, now += count) {
        if (now % tickFrames == 0)
            tick();
        count = std::min<std::size_t>(frames - done, tickFrames - now % tickFrames);
        const std::array out{signal.left + done, signal.right + done};
        const std::size_t at = now % historyFrames;
        for (std::size_t side = 0; side < sides; ++side) {
            for (const std::size_t copy : {at, at + historyFrames})
                std::copy_n(out[side], count, &history[side][copy]);
            std::fill_n(out[side], count, 0.0f);
            for (const Tier& tier : tiers)
                std::transform(out[side], out[side] + count,
                               &tier.heard[side][tier.frames + now % tier.frames], out[side], std::plus{});
        }
        for (const Path& path : paths)
            kernels.addFiltered(&history[path.from][at + historyFrames], heads[path.channel].data(),
                                tickFrames, out[path.to], count);
    }
}

} // namespace pallet

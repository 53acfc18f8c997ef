#include "ui/parts/FontFallback.h"

#if JUCE_LINUX && JUCE_MAJOR_VERSION < 8
#include <fontconfig/fontconfig.h>

namespace pallet::ui {
namespace {

/// One of our own, since a host may be using the library's.
struct FontCatalogue {
    std::unique_ptr<FcConfig, decltype(&FcConfigDestroy)> config{FcInitLoadConfigAndFonts(), FcConfigDestroy};
};

/// The installed fonts, those most like one face first.
class Likenesses {
public:
    explicit Likenesses(const juce::Typeface& face) {
        const std::unique_ptr<FcPattern, decltype(&FcPatternDestroy)> wanted(FcPatternCreate(),
                                                                             FcPatternDestroy);
        FcPatternAddString(wanted.get(), FC_FAMILY,
                           reinterpret_cast<const FcChar8*>(face.getName().toRawUTF8()));
        FcPatternAddInteger(wanted.get(), FC_WEIGHT,
                            face.getStyle().contains("Bold") ? FC_WEIGHT_BOLD : FC_WEIGHT_REGULAR);
        FcConfigSubstitute(catalogue->config.get(), wanted.get(), FcMatchPattern);
        FcDefaultSubstitute(wanted.get());
        FcResult result = FcResultMatch;
        fonts.reset(FcFontSort(catalogue->config.get(), wanted.get(), FcTrue, nullptr, &result));
    }

    /// The family and the file of the first that has an outline for it; empty if none has.
    [[nodiscard]] std::pair<juce::String, juce::String> having(juce::juce_wchar character) const {
        for (int index = 0; fonts && index < fonts->nfont; ++index) {
            const FcPattern* font = fonts->fonts[index];
            FcCharSet* characters = nullptr;
            FcBool isOutline = FcFalse;
            FcPatternGetBool(font, FC_OUTLINE, 0, &isOutline);
            FcPatternGetCharSet(font, FC_CHARSET, 0, &characters);
            if (isOutline == FcTrue &&
                FcCharSetHasChar(characters, static_cast<FcChar32>(character)) == FcTrue)
                return {textOf(font, FC_FAMILY), textOf(font, FC_FILE)};
        }
        return {};
    }

private:
    static juce::String textOf(const FcPattern* font, const char* property) {
        FcChar8* text = nullptr;
        FcPatternGetString(font, property, 0, &text);
        return juce::String::fromUTF8(reinterpret_cast<const char*>(text));
    }

    juce::SharedResourcePointer<FontCatalogue> catalogue;
    std::unique_ptr<FcFontSet, decltype(&FcFontSetDestroy)> fonts{nullptr, FcFontSetDestroy};
};

/// JUCE numbers a FreeType face's glyphs by their characters, so one number serves for every face.
class FallbackFace final : public juce::Typeface {
public:
    explicit FallbackFace(Ptr first) : Typeface(first->getName(), first->getStyle()), own(std::move(first)) {}

    float getAscent() const override { return own->getAscent(); }
    float getDescent() const override { return own->getDescent(); }
    float getHeightToPointsFactor() const override { return own->getHeightToPointsFactor(); }

    float getStringWidth(const juce::String& text) override {
        juce::Array<int> glyphs;
        juce::Array<float> offsets;
        getGlyphPositions(text, glyphs, offsets);
        return offsets.getLast();
    }

    void getGlyphPositions(const juce::String& text, juce::Array<int>& glyphs,
                           juce::Array<float>& offsets) override {
        const juce::ScopedValueSetter asking(depth, depth + 1);
        if (depth > 1)
            return offsets.add(0);
        bool needsOthers = false;
        for (auto rest = text.getCharPointer(); !rest.isEmpty();)
            needsOthers |= &faceFor(rest.getAndAdvance()) != own.get();
        if (!needsOthers) // and so it is kerned
            return own->getGlyphPositions(text, glyphs, offsets);
        offsets.add(0);
        for (auto rest = text.getCharPointer(); !rest.isEmpty(); ++rest) {
            glyphs.add(static_cast<int>(*rest));
            offsets.add(offsets.getLast() + faceFor(*rest).getStringWidth(juce::String::charToString(*rest)));
        }
    }

    bool getOutlineForGlyph(int glyph, juce::Path& path) override {
        const juce::ScopedValueSetter asking(depth, depth + 1);
        return depth == 1 && faceFor(static_cast<juce::juce_wchar>(glyph)).getOutlineForGlyph(glyph, path);
    }

    juce::EdgeTable* getEdgeTableForGlyph(int glyph, const juce::AffineTransform& transform,
                                          float height) override {
        const juce::ScopedValueSetter asking(depth, depth + 1);
        return depth > 1 ? nullptr
                         : faceFor(static_cast<juce::juce_wchar>(glyph))
                               .getEdgeTableForGlyph(glyph, transform, height);
    }

private:
    Typeface& faceFor(juce::juce_wchar character) {
        if (character < 0x80)
            return *own;
        Ptr& face = byCharacter[character];
        if (face != nullptr)
            return *face;
        if (!others)
            others.emplace(*own);
        const auto [family, file] = others->having(character);
        Ptr& opened = byFile[file];
        // From its file, since JUCE's own list passes over collections, as most East Asian fonts are.
        if (juce::MemoryBlock bytes; opened == nullptr)
            opened = file.isNotEmpty() && family != getName() && juce::File(file).loadFileAsData(bytes)
                         ? createSystemTypefaceFor(bytes.getData(), bytes.getSize())
                         : own;
        face = opened;
        return *face;
    }

    const Ptr own;
    int depth = 0; // a face that cannot read a glyph asks the default face, which may be this one
    std::optional<Likenesses> others;
    std::map<juce::juce_wchar, Ptr> byCharacter;
    std::map<juce::String, Ptr> byFile;
};

} // namespace

juce::Typeface::Ptr withFallback(juce::Typeface::Ptr face) {
    return face == nullptr ? nullptr : new FallbackFace(std::move(face));
}

} // namespace pallet::ui
#else
juce::Typeface::Ptr pallet::ui::withFallback(juce::Typeface::Ptr face) {
    return face;
}
#endif

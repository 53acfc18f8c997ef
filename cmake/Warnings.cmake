# Settings for a target that is made of our own code alone.
function(pallet_own_code target)
    if(MSVC)
        target_compile_options(${target} PRIVATE /W4 /utf-8 /bigobj)
    else()
        target_compile_options(${target} PRIVATE
            -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wold-style-cast
            -Wnon-virtual-dtor -Woverloaded-virtual -Wimplicit-fallthrough -Wformat=2
            -Wno-missing-field-initializers # designated initialisers leave out fields on purpose
            -fno-math-errno)
        # GCC 12 reports overlaps that cannot happen inside std::string (its bug 105329).
        target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
    endif()
    target_compile_definitions(${target} PRIVATE $<$<PLATFORM_ID:Windows>:NOMINMAX$<SEMICOLON>_CRT_SECURE_NO_WARNINGS>)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ${PALLET_UNITY})
    if(PALLET_WERROR)
        target_compile_options(${target} PRIVATE $<IF:$<CXX_COMPILER_ID:MSVC>,/WX,-Werror>)
    endif()
endfunction()

# For code that is not where the time goes: -O2 builds it a good deal sooner.
function(pallet_light_optimisation)
    foreach(target ${ARGN})
        target_compile_options(${target} PRIVATE $<$<AND:$<CONFIG:Release>,$<NOT:$<CXX_COMPILER_ID:MSVC>>>:-O2>)
    endforeach()
endfunction()

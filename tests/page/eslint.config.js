import js from "@eslint/js";
import globals from "globals";

export default [
    js.configs.recommended,
    {
        rules: {
            eqeqeq: "error",
            "prefer-const": ["error", { destructuring: "all" }],
            "no-var": "error",
            "no-eval": "error",
        },
    },
    {
        files: ["Resources/remote/*.js"],
        languageOptions: { globals: globals.browser },
        rules: {
            "no-restricted-properties": [
                "error",
                ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
                    property,
                    message: "A name from a set must stay text.",
                })),
            ],
        },
    },
    { files: ["tests/page/*.js"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];

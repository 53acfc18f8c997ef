#include "base/Random.h"
#include "base/Text.h"
#include "remote/RemoteTest.h"
#include "remote/api/Api.h"
#include "support/TestHauptwerk.h"

#include <regex>

namespace pallet::test {

/// Holds openapi.json to what is served.
class Described : public WithRemote {
protected:
    Described() {
        open(richHauptwerk().writeTo(scratch));
        description = get("openapi.json");
    }

    static std::vector<remote::Route> routes() {
        std::vector all(remote::consoleRoutes().begin(), remote::consoleRoutes().end());
        std::ranges::copy(remote::playerRoutes(), std::back_inserter(all));
        return all;
    }

    Json& operationOf(const remote::Route& route) {
        return description["paths"][std::string(remote::Api::root).append(route.path)]
                          [lowerAscii(route.method)];
    }

    static std::string filledIn(const remote::Route& route, const std::string& place) {
        return std::regex_replace(std::string(route.path.substr(1)), std::regex(R"(\{\w+\})"), place);
    }

    /// Every field must be described, and every one that is required must be there.
    void expectToFit(const Json& value, const Json& schema, const std::string& where) {
        if (schema.contains("$ref"))
            return expectToFit(
                value, description.at(Json::json_pointer(schema["$ref"].get<std::string>().substr(1))),
                where);
        const std::string types = schema["type"].dump();
        EXPECT_TRUE(types.find(value.type_name()) != std::string::npos ||
                    (value.is_number_integer() && types.find("integer") != std::string::npos))
            << where;
        EXPECT_THAT(schema.value("enum", Json::array({value})), testing::Contains(value)) << where;
        for (const Json& key : schema.value("required", Json::array()))
            EXPECT_TRUE(value.contains(key)) << where << key;
        if (value.is_structured())
            for (const auto& [key, inner] : value.items())
                expectToFit(inner,
                            value.is_array()                ? schema.at("items")
                            : schema.contains("properties") ? schema["properties"].at(key)
                                                            : schema.at("additionalProperties"),
                            std::string(where).append("/").append(key));
    }

    Json description;
};

TEST_F(Described, TheRoutesAreThoseOfTheDescriptionAndEachNeedsTheToken) {
    std::size_t operations = 0;
    for (const Json& methods : description["paths"])
        operations += methods.size();
    EXPECT_EQ(operations, routes().size());
    for (const remote::Route& route : routes()) {
        EXPECT_TRUE(operationOf(route).contains("summary")) << route.path;
        const std::string line = std::string(route.method).append(" /api/v1/").append(filledIn(route, "1"));
        EXPECT_EQ(Client(portIn(link())).ask(line, "").status, 401) << line;
    }
}

TEST_F(Described, WhatIsReadHasTheFieldsThatAreDescribed) {
    post("frames/0", {{"act", "store"}});
    player->notify("A notice");
    waitUntil("the library", [&] { return !get("library").empty(); });
    int checked = 0;
    for (const remote::Route& route : routes())
        if (const Json schema =
                operationOf(route)["responses"]["200"]["content"]["application/json"]["schema"];
            route.method == "GET" && !schema.is_null() && route.path != "/openapi.json") {
            expectToFit(get(filledIn(route, route.path == "/menus/{id}" ? "keyboard-1" : "1")), schema,
                        std::string(route.path));
            ++checked;
        }
    EXPECT_EQ(checked, 8);
}

TEST_F(Described, NoMixOfTheDescribedFieldsBreaksAnything) {
    Random random(7);
    const Json values{true,    false,  0,        0.5,      1,         -1,     1e300,
                      "",      "go",   "insert", "delete", "rename",  "seek", "tempo",
                      "start", "back", "skip",   nullptr,  {"Learn"}, {1}};
    const std::array places{"1",       "2",       "0",       "999",       "next",
                            "set",     "undo",    "swell-1", "crescendo", "divisional-11",
                            "label-1", "organ-1", "gain",    "voices",    "all",
                            "%ff"};
    const auto all = routes();
    const auto pick = [&](const auto& list) { return list[random.below(countOf(list))]; };
    for (int step = 0; step < 600; ++step) {
        const remote::Route route = pick(all);
        Json body = Json::object();
        for (const auto& field :
             operationOf(route)["requestBody"]["content"]["application/json"]["schema"]["properties"].items())
            if (field.key() != "stamp")
                body[field.key()] = pick(values);
        const std::string where = filledIn(route, pick(places));
        const int status =
            ask(std::string(route.method), where, route.method == "GET" ? "" : body.dump()).status;
        ASSERT_THAT(status, testing::AnyOf(200, 400, 404, 409)) << where << body;
        play(32);
        tick();
    }
}

TEST_F(Described, ThePageIsSmallAndFetchesNothingFromElsewhere) {
    std::vector<std::string> files{"index.html"};
    std::size_t bytes = 0;
    const std::regex named(R"re((?:from "\./|href="|src=")([^"]+)")re");
    for (std::size_t next = 0; next < files.size(); ++next) {
        const Client::Reply reply = Client(portIn(link())).ask("GET /" + files[next], "");
        ASSERT_EQ(reply.status, 200) << files[next];
        EXPECT_THAT(reply.head, AllOf(HasSubstr("default-src 'none'"), Not(HasSubstr("unsafe"))));
        bytes += reply.body.size();
        for (std::sregex_iterator found(reply.body.begin(), reply.body.end(), named), end; found != end;
             ++found)
            if (std::ranges::count(files, found->str(1)) == 0)
                files.push_back(found->str(1));
    }
    EXPECT_GT(files.size(), 10U);
    EXPECT_LT(bytes, 200'000U);
}

} // namespace pallet::test

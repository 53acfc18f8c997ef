-- create FOLDER PLUGIN FORMAT: saves a session with the plugin on a MIDI track. export FOLDER: bounces it to out.wav.
local action, folder = arg[1], arg[2]

local function create()
    local session = create_session(folder, "test", 48000)
    local plugin = ARDOUR.LuaAPI.new_plugin_info(arg[3], ARDOUR.PluginType[arg[4]])
    assert(not plugin:isnil(), "Ardour does not know the plugin")
    local function channels(kind, count) return ARDOUR.ChanCount(ARDOUR.DataType(kind), count) end
    local tracks = session:new_midi_track(channels("midi", 1), channels("audio", 2), false, plugin, nil, nil, 1, "organ",
        ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal, true)
    tracks:front():add_processor_by_index(ARDOUR.LuaAPI.new_luaproc(session, "One note"), 0, nil, true)
    session:save_state("", false, false, false, false, false)
end

local function export()
    local bounce = load_session(folder, "test"):simple_export()
    sleep(1)
    bounce:set_folder(folder)
    bounce:set_name("out")
    bounce:set_range(0, 144000)
    bounce:set_preset("75969a1c-3133-4694-864b-a1fa50e43348") -- WAV at the session's rate
    assert(bounce:check_outputs() and bounce:run_export(), "the export failed")
end

if action == "create" then create() else export() end
collectgarbage()
close_session()

-- Saves a project in the folder arg[1]: notes, the instrument, and the effect with automation.

assert(AudioEngine:set_backend("None (Dummy)", "", ""))
local session = assert(create_session(arg[1], "project", 48000))

local function at(seconds)
	return Temporal.timepos_t(math.floor(seconds * 48000))
end

local track = session:new_midi_track(
	ARDOUR.ChanCount(ARDOUR.DataType("midi"), 1), ARDOUR.ChanCount(ARDOUR.DataType("audio"), 2),
	true, ARDOUR.PluginInfo(), nil, nil, 1, "Track", ARDOUR.PresentationInfo.max_order,
	ARDOUR.TrackMode.Normal, true
):front()

local function insert(processor, index)
	assert(not processor:isnil(), "Ardour did not find plugin " .. index)
	assert(track:add_processor_by_index(processor, index, nil, true) == 0)
end

local function insert_with_preset(name, index)
	local processor = ARDOUR.LuaAPI.new_plugin(session, name, ARDOUR.PluginType.VST3, "")
	insert(processor, index)
	local plugin = processor:to_insert():plugin(0)
	assert(plugin:load_preset(plugin:preset_by_label("test")))
	return processor
end

local function parameter_named(processor, name)
	local plugin = processor:to_insert():plugin(0)
	for index = 0, plugin:parameter_count() - 1 do
		if plugin:parameter_label(index) == name then
			return index
		end
	end
end

insert(ARDOUR.LuaAPI.new_luaproc(session, "Test notes"), 0)
insert_with_preset("Stickpoint", 1)
local effect = insert_with_preset("Stickpoint FX", 2)

local depth = parameter_named(effect, "Amp top")
local _, points = ARDOUR.LuaAPI.plugin_automation(effect, depth)
for _, point in ipairs { { 0, 1 }, { 2, 1 }, { 2.5, 0.5 }, { 4, 0.5 } } do
	points:add(at(point[1]), point[2], false, true)
end
local control = Evoral.Parameter(ARDOUR.AutomationType.PluginAutomation, 0, depth)
effect:to_automatable():automation_control(control, false):set_automation_state(ARDOUR.AutoState.Play)

assert(session:save_state("") == 0)
close_session()

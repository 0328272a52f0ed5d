-- Saves a project in the folder arg[1]: notes, and both plugins with automation. The further
-- arguments are presets that the effect loads in turn, each followed by its latency in samples.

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

local function insert_plugin(name, index)
	local processor = ARDOUR.LuaAPI.new_plugin(session, name, ARDOUR.PluginType.VST3, "")
	insert(processor, index)
	return processor
end

-- The engine is running, so the track must come to make up for the preset's latency by itself.
local function load_preset(processor, label, latency)
	local plugin = processor:to_insert():plugin(0)
	assert(plugin:load_preset(plugin:preset_by_label(label)))
	for _ = 1, 1000 do
		if track:signal_latency() == latency then
			return
		end
		ARDOUR.LuaAPI.usleep(10000)
	end
	error(label .. " leaves the track with a latency of " .. track:signal_latency())
end

local function parameter_named(processor, name)
	local plugin = processor:to_insert():plugin(0)
	for index = 0, plugin:parameter_count() - 1 do
		if plugin:parameter_label(index) == name then
			return index
		end
	end
end

local function automate(processor, name, points)
	local index = parameter_named(processor, name)
	local _, list = ARDOUR.LuaAPI.plugin_automation(processor, index)
	for _, point in ipairs(points) do
		list:add(at(point[1]), point[2], false, true)
	end
	local control = Evoral.Parameter(ARDOUR.AutomationType.PluginAutomation, 0, index)
	processor:to_automatable():automation_control(control, false):set_automation_state(ARDOUR.AutoState.Play)
end

insert(ARDOUR.LuaAPI.new_luaproc(session, "Test notes"), 0)
local instrument = insert_plugin("Stickpoint", 1)
load_preset(instrument, "test", 0)
local effect = insert_plugin("Stickpoint FX", 2)
for index = 2, #arg, 2 do
	load_preset(effect, arg[index], tonumber(arg[index + 1]))
end
automate(instrument, "Amp top", { { 0, 1 }, { 2.75, 1 }, { 3.25, 0.5 }, { 4, 0.5 } })
automate(effect, "Amp top", { { 0, 1 }, { 2, 1 }, { 2.5, 0.5 }, { 4, 0.5 } })

assert(session:save_state("") == 0)
close_session()

-- Saves a project in the folder arg[1]: notes, and both plugins with automation. The further
-- arguments are presets that the effect loads in turn, each followed by its latency in samples.

local project = require("project")

local function at(seconds)
	return Temporal.timepos_t(math.floor(seconds * 48000))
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

project.insert(ARDOUR.LuaAPI.new_luaproc(project.session, "Test notes"), 0)
local instrument = project.insert_plugin("Stickpoint", 1)
project.load_preset(instrument, "test", 0)
local effect = project.insert_plugin("Stickpoint FX", 2)
for index = 2, #arg, 2 do
	project.load_preset(effect, arg[index], tonumber(arg[index + 1]))
end
automate(instrument, "Amp top", { { 0, 1 }, { 2.75, 1 }, { 3.25, 0.5 }, { 4, 0.5 } })
automate(effect, "Amp top", { { 0, 1 }, { 2, 1 }, { 2.5, 0.5 }, { 4, 0.5 } })

project.save()

-- A new project with one MIDI track, in the folder arg[1].

assert(AudioEngine:set_backend("None (Dummy)", "", ""))
local session = assert(create_session(arg[1], "project", 48000))

local track = session:new_midi_track(
	ARDOUR.ChanCount(ARDOUR.DataType("midi"), 1), ARDOUR.ChanCount(ARDOUR.DataType("audio"), 2),
	true, ARDOUR.PluginInfo(), nil, nil, 1, "Track", ARDOUR.PresentationInfo.max_order,
	ARDOUR.TrackMode.Normal, true
):front()

local project = { session = session }

function project.insert(processor, index)
	assert(not processor:isnil(), "Ardour did not find plugin " .. index)
	assert(track:add_processor_by_index(processor, index, nil, true) == 0)
end

function project.insert_plugin(name, index, format)
	local processor = ARDOUR.LuaAPI.new_plugin(session, name, format or ARDOUR.PluginType.VST3, "")
	project.insert(processor, index)
	return processor
end

-- Ardour's own threads do some things a little later.
local function comes_true(condition)
	for _ = 1, 1000 do
		if condition() then
			return true
		end
		ARDOUR.LuaAPI.usleep(10000)
	end
	return false
end

-- The engine is running, so the track must come to make up for the preset's latency by itself.
function project.load_preset(processor, label, latency)
	local plugin = processor:to_insert():plugin(0)
	assert(plugin:load_preset(plugin:preset_by_label(label)))
	local is_made_up = comes_true(function() return track:signal_latency() == latency end)
	assert(is_made_up, label .. " leaves the track with a latency of " .. track:signal_latency())
end

local function is_connected()
	local output = track:output()
	return output:audio(0):connected() and output:audio(1):connected()
end

function project.save()
	assert(comes_true(is_connected), "Ardour has not connected the track to the master bus")
	assert(session:save_state("") == 0)
	close_session()
end

return project

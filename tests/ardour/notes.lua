ardour {
	["type"] = "dsp",
	name = "Test notes",
	license = "MIT",
	description = "Holds A4 from 0.5 s to 3.5 s. Without its GUI, Ardour cannot make a MIDI region.",
}

function dsp_ioconfig()
	return { { midi_in = 1, midi_out = 1, audio_in = 0, audio_out = 0 } }
end

function dsp_run(_, _, frames)
	-- Ardour plays a region earlier by the latency that it knows of, and so does this.
	local start = Session:transport_sample() + self:route():signal_latency()
	for frame, message in pairs { [24000] = { 0x90, 69, 127 }, [168000] = { 0x80, 69, 0 } } do
		if start <= frame and frame < start + frames then
			midiout[1] = { time = 1 + frame - start, data = message }
		end
	end
end

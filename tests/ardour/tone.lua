ardour {
	["type"] = "dsp",
	name = "Test tone",
	license = "MIT",
	description = "A sine whose phase follows the song's position, and fits no beat.",
}

function dsp_ioconfig()
	return { { audio_in = 2, audio_out = 2 } }
end

function dsp_run(_, outputs, frames)
	local start, samples = Session:transport_sample(), {}
	for frame = 1, frames do
		samples[frame] = 0.5 * math.sin(2 * math.pi * 233.3 * (start + frame - 1) / 48000)
	end
	for _, output in ipairs(outputs) do
		output:set_table(samples, frames)
	end
end

-- Saves a project in the folder arg[1]: the effect with the preset arg[2], and after it a synthesizer
-- that comes with Ardour. The preset's latency in samples is arg[3].

local project = require("project")

local effect = project.insert_plugin("Stickpoint FX", 0)
project.insert_plugin("https://community.ardour.org/node/7596", 1, ARDOUR.PluginType.LV2)
project.load_preset(effect, arg[2], tonumber(arg[3]))
project.save()

-- Saves a project in the folder arg[1]: a tone, and after it the effect with a whole song.

local project = require("project")

-- The instrument is silent. It gives the track its audio channels, which the tone then fills.
project.insert_plugin("Stickpoint", 0)
project.insert(ARDOUR.LuaAPI.new_luaproc(project.session, "Test tone"), 1)
project.load_preset(project.insert_plugin("Stickpoint FX", 2), "song", 0)
project.save()

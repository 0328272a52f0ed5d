-- Saves a project in the folder arg[1]: a tone, and after it the effect with a whole song.

local project = require("project")

project.insert(ARDOUR.LuaAPI.new_luaproc(project.session, "Test tone"), 0)
project.load_preset(project.insert_plugin("Stickpoint FX", 1), "song", 0)
project.save()

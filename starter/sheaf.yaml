# Every setting is optional. `sheaf config` lists them.
format: 1

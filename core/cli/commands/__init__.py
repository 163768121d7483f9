"""One module for each subcommand of `wakewise`, named after it, with a click `command`."""

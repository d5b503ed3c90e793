"""Every command: its name, its handler as "module:function", and its line in the help.

A handler's flags are added by the function above it, which has its name with `_flags` at the end.
Only the module of the command that is run gets imported, so that each starts at once.
"""

COMMANDS = {
    "demo": ("app:demo", "Open the app on a sample project in a throwaway log"),
    "products": ("products:products", "List the catalogue"),
    "product": ("products:product", "Add a pack card, or check a product file"),
    "plan": ("design:plan", "Tools, cleaning, mortar, times and steps"),
    "check": ("design:check", "The design check"),
    "compare": ("design:compare", "Every product under one load"),
    "ask": ("chat:ask", "One question to the assistant"),
    "log": ("records:log", "Enter finished work from paper"),
    "list": ("records:list_anchors", "List anchors"),
    "show": ("records:show", "One record, by id or by the text of its QR code"),
    "print": ("reports:print_records", "Install records as a PDF"),
    "tags": ("reports:print_tags", "Tag labels as a PDF"),
    "project": ("settings:project", "List projects, or change one's settings"),
    "settings": ("settings:settings", "Show or change this device's settings"),
    "export": ("reports:export", "The register, as .csv, .xlsx or .json"),
    "handover": ("reports:handover", "A project's handover pack as a PDF"),
    "import": ("schedule:import_file", "Take in an anchor schedule, CSV or XLSX"),
    "template": ("schedule:template", "A schedule to fill in, as .csv or .xlsx"),
    "shopping": ("schedule:shopping", "What the anchors that are still planned will take"),
    "dashboard": ("schedule:dashboard", "How a project stands, and what needs a decision"),
    "accept": ("review:accept", "Accept anchors"),
    "reject": ("review:reject", "Reject anchors"),
    "release": ("review:release", "Release a hold, a rejection or a recalled batch"),
    "hold": ("review:hold", "Put anchors, or a whole batch, on hold"),
    "note": ("review:note", "Leave a note on anchors"),
    "inspect": ("review:inspect", "Record a later inspection"),
    "correct": ("review:correct", "Correct a record; the original stays in its history"),
    "withdraw": ("review:withdraw", "Take back a test, inspection, note or hold"),
    "proof": ("review:proof", "Proof tests: the lots, the draw, a load or a result"),
    "serve": ("server:serve", "The web server: phone pages, tag lookup and /terminal"),
    "user": ("server:user", "List, invite, add or remove the server's users"),
    "sync": ("sync:sync", "Exchange work with the office, or through a file"),
    "device": ("sync:device", "List, enrol or revoke the devices that sync here"),
    "verify": ("backups:verify", "Check the journal, its photos and its lists"),
    "backup": ("backups:backup", "Copy the log, photos and all, while it is in use"),
    "restore": ("backups:restore", "Bring a backup back"),
}

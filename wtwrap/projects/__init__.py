"""Projects as the browser edits them: fields, drafts, the database and the queue of work. It draws nothing."""

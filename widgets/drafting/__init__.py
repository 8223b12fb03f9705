"""Drawing shapes on the plan and on sheets, general notes, cells and templates."""

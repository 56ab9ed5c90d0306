"""Results for people. Each result is described once, as blocks that three renderers lay out."""

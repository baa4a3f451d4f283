"""The paper's algorithms and the events that they emit. Internal: use `tracer`."""

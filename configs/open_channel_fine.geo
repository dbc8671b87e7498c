// The uniform mesh that flow_adaptive_vortex.toml is compared with.
Include "open_channel.geo";

Mesh.MeshSizeMin = 0.45;
Mesh.MeshSizeMax = 0.45;

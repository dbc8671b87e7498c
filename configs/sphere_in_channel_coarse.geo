// The sphere in the channel, meshed coarsely.
Include "sphere_in_channel.geo";
Mesh.MeshSizeMin = 0.42;
Mesh.MeshSizeMax = 0.42;

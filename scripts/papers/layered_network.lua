-- A routing network in the manner of Mahrueyan and Bhaya (2018), whose own are unpublished: fully
-- connected layers with whole weights from 1 to 100, and a free last hop. The source is the last
-- vertex. The same `network` gives the same weights.
local size = Param("size", 10)
math.randomseed(Param("network", 1))

local source, arcs = size * size + 1, {}
for v = 1, source do
    local layer = math.ceil(v / size) -- counted from the destination
    if layer == 1 then arcs[#arcs + 1] = { v, 0, 0 } end
    for i = 1, layer > 1 and size or 0 do
        arcs[#arcs + 1] = { v, (layer - 2) * size + i, math.random(100) }
    end
end
NewGraph(source + 1, arcs)
if Param("save") then SaveGraph(Param("save")) end
StopSimulation()

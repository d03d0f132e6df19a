"""Makes test/fixtures/networks/one-cycle.json: the rate and Adam's beta 1 at each of 17 steps."""
import json
import pathlib

import torch

adam = torch.optim.Adam([torch.zeros(1, requires_grad=True)])
schedule = torch.optim.lr_scheduler.OneCycleLR(adam, 1, total_steps=17)
steps = []
for step in range(17):
    if step > 0:
        adam.step()
        schedule.step()
    steps.append([adam.param_groups[0]["lr"], adam.param_groups[0]["betas"][0]])
(pathlib.Path(__file__).parents[1] / "fixtures/networks/one-cycle.json").write_text(json.dumps(steps) + "\n")

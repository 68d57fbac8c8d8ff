use super::Trees;
use super::members::Member;
use crate::engine::contract::is_checked;
use crate::engine::labels::{DEAD, check_labels};
use crate::network::{Entry, Network};
use crate::number::Word;

impl Trees {
    /// Between two walks the labels are valid, and the living trees are *normalised*:
    ///
    /// 1. Only a root has an imbalance.
    /// 2. A node's `up` arc leads to its parent, which lists it, and can be followed downwards.
    /// 3. Labels never fall from a parent to its child.
    /// 4. No arc before a node's `current` one is admissible.
    /// 5. `label_byte` and `population` agree with the labels.
    /// 6. No dead node hangs in one.
    #[inline]
    pub(super) fn check_contract<W: Word>(&self, network: &Network<W>) {
        if !is_checked(network.size()) {
            return;
        }
        let (members, open) = (&self.members, network.residuals.open());
        check_labels(network, W::ONE, |node| members[node].label);
        let mut population = vec![0; self.population.len()];
        for node in members.nodes().filter(|&node| members[node].label != DEAD) {
            let Member { label, parent, up, current, .. } = members[node];
            if let Some(parent) = parent.some() {
                assert!(
                    network.imbalance[node] == W::ZERO,
                    "a node with a parent has an imbalance"
                );
                assert!(
                    network.index.arcs(node).contains(&Entry { head: parent, arc: up }),
                    "an arc misses the parent"
                );
                let mut children =
                    std::iter::successors(members[parent].first_child.some(), |&child| {
                        members[child].next.some()
                    });
                assert!(children.any(|child| child == node), "a parent does not list its child");
                assert!(open.contains(up.reverse()), "a parent does not reach its child");
                assert!(members[parent].label <= label, "a child is below its parent");
            }
            let passed = network.index.entries(network.index.span(node).0..current);
            let is_admissible = |entry: &Entry| {
                open.contains(entry.arc)
                    && members[entry.head].label + 1 == label
                    && members[entry.head].parent != node
                    && entry.arc != up
            };
            assert!(!passed.iter().any(is_admissible), "an admissible arc was passed");
            assert_eq!(self.label_byte[node], label as u8);
            population[label as usize] += 1;
        }
        assert_eq!(population, self.population);
        let dead = members.nodes().filter(|&node| members[node].label == DEAD);
        let mut parents = dead.filter_map(|node| members[node].parent.some());
        assert!(
            parents.all(|parent| members[parent].label == DEAD),
            "a living tree has a dead node"
        );
    }
}

// The job that moves a connectivity model's centre to that of unlabelled signal.
export { recentreOnGestures as run } from '../../adaptation/recentre';

require('ws');

console.log('loaded');
process.stdin.resume();
